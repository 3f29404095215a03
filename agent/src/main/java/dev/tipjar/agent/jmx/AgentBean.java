package dev.tipjar.agent.jmx;

import dev.tipjar.agent.base.Json;
import dev.tipjar.agent.engine.RunningAgent;
import dev.tipjar.agent.options.BadOptionException;
import dev.tipjar.agent.options.Option;
import dev.tipjar.agent.options.Options;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import javax.management.MBeanException;
import javax.management.MBeanOperationInfo;
import javax.management.MBeanParameterInfo;
import javax.management.ReflectionException;
import org.jspecify.annotations.Nullable;

/** {@code dev.tipjar:type=Agent}: the agent's state, and an attribute for each option. */
final class AgentBean extends LiveBean {
  private final RunningAgent agent;

  AgentBean(RunningAgent agent) {
    super("The tipjar agent: its state and its options.", () -> fields(agent));
    this.agent = agent;
  }

  @Override
  MBeanOperationInfo[] operations() {
    MBeanParameterInfo pairs =
        new MBeanParameterInfo("pairs", String[].class.getName(), "Each is key=value.");
    return new MBeanOperationInfo[] {
      new MBeanOperationInfo(
          "set",
          "Changes several options together, or none if one is refused.",
          new MBeanParameterInfo[] {pairs},
          "void",
          MBeanOperationInfo.ACTION),
      new MBeanOperationInfo(
          "stats",
          "All counters, as the JSON that the stats option writes.",
          null,
          String.class.getName(),
          MBeanOperationInfo.INFO)
    };
  }

  @Override
  public @Nullable Object invoke(
      String operation, Object @Nullable [] arguments, String @Nullable [] signature)
      throws MBeanException, ReflectionException {
    Object[] given = arguments == null ? new Object[0] : arguments;
    if (operation.equals("stats") && given.length == 0) {
      return Json.format(agent.counters());
    } else if (operation.equals("set") && given.length == 1 && given[0] instanceof String[] pairs) {
      try {
        agent.change(parse(pairs));
        return null;
      } catch (BadOptionException e) {
        throw new MBeanException(new IllegalArgumentException(e.getMessage()), e.getMessage());
      }
    }
    return super.invoke(operation, arguments, signature);
  }

  private static Map<Option, String> parse(String[] pairs) {
    Map<Option, String> values = new LinkedHashMap<>();
    for (String pair : pairs) {
      String[] parts = String.valueOf(pair).split("=", 2);
      Option option = Options.named(parts[0]);
      if (parts.length < 2) {
        throw new BadOptionException(
            "bad option " + pair + ": write " + option.key() + "=" + option.form());
      }
      values.put(option, parts[1]);
    }
    return values;
  }

  private static List<Field> fields(RunningAgent agent) {
    List<Field> fields = new ArrayList<>();
    fields.add(new Field("State", Descriptions.of("Agent", "State"), state(agent), "", null));
    for (Option option : Option.values()) {
      Consumer<String> setter = text -> agent.change(Map.of(option, text));
      fields.add(
          new Field(
              Field.nameOf(option.key()),
              option.help() + " Takes " + option.form() + ".",
              option == Option.ENABLED && agent.hasFailed()
                  ? false
                  : typed(option, agent.options()),
              option.key(),
              option.isLive() ? setter : null));
    }
    return fields;
  }

  private static Object typed(Option option, Options options) {
    if (option.form().equals("on|off")) {
      return options.isOn(option);
    }
    boolean isNumber = option.defaultValue().matches("\\d+") && option.form().matches("N|[\\d|]+");
    return isNumber ? (Object) options.count(option) : options.get(option);
  }

  private static String state(RunningAgent agent) {
    if (agent.hasFailed()) {
      return "failed";
    } else if (!agent.options().isOn(Option.ENABLED)) {
      return "paused";
    }
    return agent.engine() == null ? "watching" : "prefetching";
  }
}
