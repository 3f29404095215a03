package dev.tipjar.cli.live;

import dev.tipjar.cli.common.Table;
import dev.tipjar.cli.common.Units;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Lays out the agent's beans as text. It knows the cache's main counters; any other counter, bean
 * or option is shown by its name, in the unit that the name ends in.
 */
final class StatusView {
  private static final int WIDTH = 100;
  private static final int LABEL_WIDTH = 12;
  private static final Set<String> SUMMARISED =
      Set.of(
          "Reads",
          "Hits",
          "LateHits",
          "Misses",
          "StallNanos",
          "PrefetchedBytes",
          "WastedBytes",
          "UsedBytes",
          "CapacityBytes");
  private static final Map<String, String> STATES =
      Map.of(
          "watching", "watching: no read has been slow yet, so there is nothing to win",
          "paused", "paused: resume with set enabled=on",
          "failed", "off after a failure: see the program's standard error");

  private final long pid;
  private final StringBuilder out = new StringBuilder();
  private @Nullable Bean lastCache;
  private long lastNanos;

  StatusView(long pid) {
    this.pid = pid;
  }

  /** The view at a moment. From the second on it shows rates since the one before. */
  String next(List<Bean> beans, long nanos) {
    out.setLength(0);
    Map<String, List<Bean>> byType = new LinkedHashMap<>();
    beans.forEach(bean -> byType.computeIfAbsent(bean.type(), t -> new ArrayList<>()).add(bean));
    Bean agent = take(byType, "Agent");
    String state = String.valueOf(agent.values().get("State"));
    out.append("tipjar in ").append(pid).append(" is ");
    out.append(STATES.getOrDefault(state, state)).append("\n\n");
    cache(take(byType, "Cache"), nanos);
    byType.forEach(this::group);
    List<String> options = new ArrayList<>();
    agent.options().forEach((key, value) -> options.add(value.isEmpty() ? "" : key + "=" + value));
    options.removeIf(String::isEmpty);
    out.append('\n');
    line("Options", options, " ");
    // Names come from file systems, and must not steer the terminal.
    return out.toString().replaceAll("[\\p{Cc}&&[^\\n]]", "?");
  }

  private static Bean take(Map<String, List<Bean>> byType, String type) {
    List<Bean> found = byType.remove(type);
    return found == null ? new Bean(type, "", Map.of(), Map.of()) : found.get(0);
  }

  private void cache(Bean cache, long nanos) {
    Bean none = new Bean("", "", Map.of(), Map.of());
    line("Reads", Units.count(cache.number("Reads")) + outcomes(cache, none));
    line("Stalled", Units.time((double) cache.number("StallNanos")));
    long prefetched = cache.number("PrefetchedBytes");
    line(
        "Prefetched",
        Units.bytes((double) prefetched) + ", with " + format(cache, "WastedBytes") + " not read");
    line("Cache", format(cache, "UsedBytes") + " of " + format(cache, "CapacityBytes"));
    if (lastCache != null) {
      double seconds = (double) Math.max(1, nanos - lastNanos) / 1e9;
      line(
          "Now",
          List.of(
              Units.count(Math.round(gain(cache, lastCache, "Reads") / seconds))
                  + " reads/s"
                  + outcomes(cache, lastCache),
              "stalled " + Units.time(gain(cache, lastCache, "StallNanos") / seconds) + "/s",
              "prefetching "
                  + Units.bytes(gain(cache, lastCache, "PrefetchedBytes") / seconds)
                  + "/s"),
          "; ");
    }
    line("Also", counters(cache, SUMMARISED), ", ");
    lastCache = cache;
    lastNanos = nanos;
  }

  private static String outcomes(Bean now, Bean before) {
    double reads = gain(now, before, "Reads");
    return reads <= 0
        ? ""
        : String.format(
            ": %s hit, %s late, %s missed",
            Units.share(gain(now, before, "Hits"), reads),
            Units.share(gain(now, before, "LateHits"), reads),
            Units.share(gain(now, before, "Misses"), reads));
  }

  private static double gain(Bean now, Bean before, String attribute) {
    return (double) (now.number(attribute) - before.number(attribute));
  }

  private void group(String type, List<Bean> beans) {
    out.append('\n');
    if (beans.get(0).name().isEmpty()) {
      line(type, counters(beans.get(0), Set.of()), ", ");
      return;
    }
    List<String> attributes = List.copyOf(beans.get(0).values().keySet());
    List<List<String>> rows = new ArrayList<>();
    rows.add(new ArrayList<>(List.of(type)));
    attributes.forEach(attribute -> rows.get(0).add(label(attribute)));
    for (Bean bean : beans) {
      List<String> row = new ArrayList<>(List.of(bean.name()));
      attributes.forEach(attribute -> row.add(format(bean, attribute)));
      rows.add(row);
    }
    out.append(Table.align(rows));
  }

  private void line(String label, String text) {
    line(label, List.of(text), "");
  }

  /** Wraps between items. */
  private void line(String label, List<String> items, String separator) {
    int start = out.length();
    out.append(label).append(" ".repeat(Math.max(1, LABEL_WIDTH - label.length())));
    for (int i = 0; i < items.size(); i++) {
      if (i > 0 && out.length() - start + separator.length() + items.get(i).length() > WIDTH) {
        out.append(separator.strip()).append('\n');
        start = out.length();
        out.append(" ".repeat(LABEL_WIDTH));
      } else if (i > 0) {
        out.append(separator);
      }
      out.append(items.get(i));
    }
    out.append('\n');
  }

  private static List<String> counters(Bean bean, Set<String> except) {
    return bean.values().keySet().stream()
        .filter(attribute -> !except.contains(attribute))
        .map(attribute -> label(attribute) + " " + format(bean, attribute))
        .toList();
  }

  private static String label(String attribute) {
    return attribute
        .replaceFirst("(?<=.)Bytes$", "")
        .replaceFirst("(?<=.)Nanos$", "Time")
        .replaceAll("(?<=[a-z])(?=[A-Z])", " ")
        .toLowerCase(Locale.ROOT);
  }

  private static String format(Bean bean, String attribute) {
    Object value = bean.values().getOrDefault(attribute, "-");
    if (value instanceof Boolean yes) {
      return yes ? "yes" : "no";
    }
    if (!(value instanceof Number number)) {
      return value.toString();
    }
    if (attribute.endsWith("Bytes")) {
      return Units.bytes(number.doubleValue());
    } else if (attribute.endsWith("Nanos")) {
      return Units.time(number.doubleValue());
    } else if (attribute.equals("Accuracy")) {
      // A source starts out trusted, which says nothing yet.
      boolean untried = bean.number("UsedBlocks") + bean.number("WastedBlocks") == 0;
      return Units.share(number.doubleValue(), untried ? 0 : 1);
    }
    return value instanceof Double ? value.toString() : Units.count(number.longValue());
  }
}
