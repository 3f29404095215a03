package dev.tipjar.agent.jmx;

import dev.tipjar.agent.engine.Capacity;
import dev.tipjar.agent.engine.PrefetchEngine;
import dev.tipjar.agent.engine.RunningAgent;
import dev.tipjar.agent.options.Option;
import dev.tipjar.cache.store.HintSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The attributes of one {@link Group}: its counters, the cache's budget, a source's switch. */
final class CounterFields implements Supplier<List<Field>> {
  /** Shown by the agent's bean or by a bean's name, or made writable below. */
  private static final Set<String> NOT_COUNTERS =
      Set.of("version", "enabled", "engineLoaded", "capacityBytes");

  private final RunningAgent agent;
  private final String type;
  private final String name;

  CounterFields(RunningAgent agent, Group group) {
    this.agent = agent;
    type = group.type();
    name = group.name();
  }

  @Override
  public List<Field> get() {
    List<Field> fields = new ArrayList<>();
    PrefetchEngine engine = agent.engine();
    if (type.equals(Group.CACHE)) {
      long capacity = Capacity.of(agent.options(), engine);
      fields.add(field("CapacityBytes", capacity, text -> change(Option.CACHE, text)));
    } else if (type.equals(Group.SOURCE) && engine != null) {
      HintSource source = engine.cache().source(name, HintSource.Kind.GUESSED);
      fields.add(field("Enabled", source.isEnabled(), text -> enable(source, text)));
    }
    for (Group group : Group.in(agent.counters())) {
      if (group.type().equals(type) && group.name().equals(name)) {
        group.values().forEach((key, value) -> addCounter(fields, key.toString(), value));
        break;
      }
    }
    return fields;
  }

  private void addCounter(List<Field> fields, String key, Object value) {
    boolean shownElsewhere =
        type.equals(Group.CACHE) ? NOT_COUNTERS.contains(key) : key.equals("name");
    if (!shownElsewhere && !(value instanceof Map<?, ?>) && !(value instanceof Iterable<?>)) {
      // One type for whole numbers, so that none changes when the engine loads.
      Object shown = value instanceof Integer number ? (Object) number.longValue() : value;
      boolean open = shown instanceof Long || shown instanceof Double || shown instanceof Boolean;
      fields.add(field(Field.nameOf(key), open ? shown : String.valueOf(shown), null));
    }
  }

  private Field field(String attribute, Object value, @Nullable Consumer<String> setter) {
    return new Field(attribute, Descriptions.of(type, attribute), value, "", setter);
  }

  /** A source that has an option is switched through it, so that the two never disagree. */
  private void enable(HintSource source, String text) {
    if (!text.equals("true") && !text.equals("false")) {
      throw new IllegalArgumentException("Enabled must be true or false, not " + text);
    }
    boolean on = text.equals("true");
    if (!agent.options().isOn(Option.ENABLED)) {
      throw new IllegalArgumentException("the agent is paused, which overrides each source");
    }
    Option option = switchOf(name);
    if (option == null) {
      source.setEnabled(on);
    } else if (on != source.isEnabled()) {
      String before = agent.options().get(option);
      change(option, !on ? "off" : option.form().equals("on|off") ? "on" : option.defaultValue());
      if (on != source.isEnabled()) {
        change(option, before);
        throw new IllegalArgumentException(
            name + " is held off by another option, such as predict");
      }
    }
  }

  private static @Nullable Option switchOf(String source) {
    String key = source.equals("speculation") ? "speculate" : source;
    for (Option option : Option.values()) {
      if (option.key().equals(key) && option.isLive() && option.form().endsWith("|off")) {
        return option;
      }
    }
    return null;
  }

  private void change(Option option, String value) {
    agent.change(Map.of(option, value));
  }
}
