package dev.tipjar.it.nfs;

import static dev.tipjar.it.nfs.Scene.require;

import java.lang.management.ManagementFactory;
import java.util.EnumMap;
import java.util.Map;
import javax.management.JMException;
import javax.management.ObjectName;

/** What the agent has done since a check began, by its MBeans. An idle agent proves nothing. */
final class Activity {
  /** The attributes of the cache's bean that checks ask about. */
  enum Counter {
    READS("Reads"),
    SERVED_BYTES("ServedBytes"),
    PREFETCHED_BYTES("PrefetchedBytes"),
    FILES_OPENED_AHEAD("FilesOpenedAhead");

    private final String attribute;

    Counter(String attribute) {
      this.attribute = attribute;
    }
  }

  private final boolean present;
  private final Map<Counter, Long> atStart = new EnumMap<>(Counter.class);

  Activity(Setting setting) {
    present = setting != Setting.PLAIN;
    for (Counter counter : Counter.values()) {
      atStart.put(counter, total(counter));
    }
  }

  long count(Counter counter) {
    return total(counter) - atStart.get(counter);
  }

  /** Fails the check if there is an agent, and it is off or has not added to the counter. */
  void requireSome(Counter counter) {
    requireRunning();
    require(!present || count(counter) > 0, "the agent was idle: no " + counter.attribute);
  }

  /** Fails the check if there is an agent, and its engine is not loaded or has been stopped. */
  void requireRunning() {
    if (present) {
      Object state = attribute("Agent", "State");
      require(state.equals("prefetching"), "the agent is " + state);
    }
  }

  /** Fails the check if the agent has added to the counter. */
  void requireNo(Counter counter) {
    long count = count(counter);
    require(count == 0, counter.attribute + " rose by " + count);
  }

  private long total(Counter counter) {
    return present ? ((Number) attribute("Cache", counter.attribute)).longValue() : 0;
  }

  private static Object attribute(String type, String name) {
    try {
      return ManagementFactory.getPlatformMBeanServer()
          .getAttribute(new ObjectName("dev.tipjar:type=" + type), name);
    } catch (JMException e) {
      throw new AssertionError("the agent does not show " + type + "." + name + ": " + e, e);
    }
  }
}
