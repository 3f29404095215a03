package dev.tipjar.agent.options;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A checked value for every option. Immutable. */
public final class Options {
  private static final String PROPERTY_PREFIX = "tipjar.";
  private static final String VARIABLE_PREFIX = "TIPJAR_";

  /** A variable further than this from any option, such as TIPJAR_HOME, is not meant as one. */
  private static final int TYPO_DISTANCE = 2;

  private final Map<Option, String> values;

  private Options(Map<Option, String> values) {
    this.values = values;
  }

  /**
   * Reads options from the agent's argument, system properties and environment variables, in that
   * order of precedence.
   *
   * @throws BadOptionException for the first that is wrong
   */
  public static Options parse(String argument, Map<?, ?> properties, Map<?, ?> environment) {
    Map<Option, String> given = new HashMap<>();
    Map<Option, String> origins = new HashMap<>();
    collect(environment, VARIABLE_PREFIX, given, origins);
    collect(properties, PROPERTY_PREFIX, given, origins);
    for (String pair : split(argument)) {
      int equals = pair.indexOf('=');
      Option option = named(equals < 0 ? pair : pair.substring(0, equals));
      if (equals < 0) {
        throw new BadOptionException(
            "bad option " + pair + ": write " + option.key() + "=" + option.form());
      }
      given.put(option, pair.substring(equals + 1));
      origins.remove(option);
    }
    for (Option option : Option.values()) {
      String value = given.get(option);
      try {
        if (value != null) {
          given.put(option, option.check(value));
        }
      } catch (BadOptionException e) {
        String origin = origins.get(option);
        throw origin == null
            ? e
            : new BadOptionException(e.getMessage() + " (from " + origin + ")");
      }
    }
    return new Options(given).consistent();
  }

  /** The option with a key, or a {@link BadOptionException} that names the nearest. */
  public static Option named(String key) {
    String wanted = standard(key);
    for (Option option : Option.values()) {
      if (option.key().equals(wanted)) {
        return option;
      }
    }
    throw new BadOptionException(
        "unknown option " + key.trim() + "; the nearest is " + Spelling.nearest(wanted, keys()));
  }

  /** These options with one changed, or a {@link BadOptionException}. */
  public Options with(Option option, String value) {
    Map<Option, String> changed = new HashMap<>(values);
    changed.put(option, option.check(value));
    return new Options(changed).consistent();
  }

  /** An option's value in its standard spelling. */
  public String get(Option option) {
    return values.getOrDefault(option, option.defaultValue());
  }

  /** Whether an option differs from its default. */
  public boolean isSet(Option option) {
    return !get(option).equals(option.defaultValue());
  }

  /** Whether an option is anything but "off". */
  public boolean isOn(Option option) {
    return !get(option).equals("off");
  }

  /** The value of an option that takes a size and is set. */
  public long size(Option option) {
    return Values.size(get(option));
  }

  /** The value of an option that takes a number and is not "auto". */
  public int count(Option option) {
    return Values.count(get(option));
  }

  private Options consistent() {
    if (isSet(Option.CACHE) && isSet(Option.BLOCK) && size(Option.CACHE) < 8 * size(Option.BLOCK)) {
      throw new BadOptionException(
          "bad option cache="
              + get(Option.CACHE)
              + ": it must hold 8 blocks of "
              + get(Option.BLOCK));
    }
    if (isSet(Option.CLUSTER) && !(isSet(Option.CLUSTER_KEY) && isSet(Option.CLUSTER_EXPORT))) {
      throw new BadOptionException(
          "bad option cluster: it needs cluster-key=FILE and cluster-export=NAME:DIR");
    }
    if (isSet(Option.CLUSTER) && isSet(Option.BLOCK) && size(Option.BLOCK) < 4096) {
      throw new BadOptionException("bad option block: the cluster needs blocks of 4k or more");
    }
    return this;
  }

  private static void collect(
      Map<?, ?> entries, String prefix, Map<Option, String> given, Map<Option, String> origins) {
    for (Map.Entry<?, ?> entry : entries.entrySet()) {
      if (entry.getKey() instanceof String name && name.startsWith(prefix)) {
        String key = standard(name.substring(prefix.length()));
        String nearest = Spelling.nearest(key, keys());
        int distance = Spelling.distance(key, nearest);
        if (distance == 0) {
          given.put(named(key), String.valueOf(entry.getValue()));
          origins.put(named(key), name);
        } else if (distance <= Math.min(TYPO_DISTANCE, key.length() / 2)) {
          throw new BadOptionException("unknown option " + name + "; the nearest is " + nearest);
        }
      }
    }
  }

  /** Splits at commas, but not at those inside a glob's braces. */
  private static List<String> split(String argument) {
    List<String> pairs = new ArrayList<>();
    int start = 0;
    int depth = 0;
    for (int i = 0; i <= argument.length(); i++) {
      char c = i < argument.length() ? argument.charAt(i) : ',';
      depth = Math.max(0, depth + (c == '{' ? 1 : c == '}' ? -1 : 0));
      if (c == ',' && (depth == 0 || i == argument.length())) {
        if (!argument.substring(start, i).isBlank()) {
          pairs.add(argument.substring(start, i));
        }
        start = i + 1;
      }
    }
    return pairs;
  }

  private static String standard(String key) {
    return key.trim().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static List<String> keys() {
    List<String> keys = new ArrayList<>();
    for (Option option : Option.values()) {
      keys.add(option.key());
    }
    return keys;
  }
}
