package dev.tipjar.it.contract;

import java.lang.management.ManagementFactory;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.management.JMException;
import javax.management.ObjectName;

/**
 * The agent as the forked program sees it through JMX. An agent that does nothing keeps the whole
 * contract, so each scenario first shows that it was at work. In the run with no agent, every such
 * claim holds at once.
 */
final class Agent {
  private static final boolean IS_PRESENT =
      ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
          .anyMatch(argument -> argument.startsWith("-javaagent:"));

  /** Only there to end a failure: the pauses between so many looks add up to ten seconds. */
  private static final int MOST_LOOKS = 500;

  private static final long REST_MILLIS = 250;

  /** One of the numbers in the agent's stats, and what it was when this was made. */
  record Counter(String name, long start) {
    /** Whether it has risen since, or soon does. */
    boolean rises() throws Exception {
      return eventually(() -> count(name) > start);
    }
  }

  private Agent() {}

  static Counter watch(String name) throws JMException {
    return new Counter(name, count(name));
  }

  /** Waits for the engine, which the first slow reads have begun to load. */
  static boolean loads() throws Exception {
    return eventually(() -> stats().matches("(?s).*\"engineLoaded\": *true.*"));
  }

  /** Waits until the engine has a device, which comes with the first file that it takes on. */
  static boolean takesOnAFile() throws Exception {
    return eventually(() -> stats().contains("\"horizonBlocks\""));
  }

  /** Whether speculation has been tried, which is when its classes load. */
  static boolean hasSpeculated() throws Exception {
    return eventually(() -> stats().matches("(?s).*\"loaded\": *true.*"));
  }

  /** Waits until the agent has opened and fetched nothing for a quarter of a second. */
  static void awaitRest() throws JMException, InterruptedException {
    for (long before = -1, now = work(); IS_PRESENT && now != before; now = work()) {
      before = now;
      Thread.sleep(REST_MILLIS);
    }
  }

  /** Lets time pass that matters only to the agent. */
  static void pause(long millis) throws InterruptedException {
    if (IS_PRESENT) {
      Thread.sleep(millis);
    }
  }

  private static long work() throws JMException {
    return count("filesOpenedAhead") + count("prefetches") + count("fetchedBlocks");
  }

  private static boolean eventually(Callable<Boolean> condition) throws Exception {
    for (int look = 0; IS_PRESENT && !condition.call(); look++) {
      if (look == MOST_LOOKS) {
        return false;
      }
      Thread.sleep(20);
    }
    return true;
  }

  /** Most counters appear only with the engine. */
  static long count(String name) throws JMException {
    Matcher number = Pattern.compile("\"" + name + "\": *(\\d+)").matcher(stats());
    return number.find() ? Long.parseLong(number.group(1)) : 0;
  }

  private static String stats() throws JMException {
    return IS_PRESENT
        ? (String)
            ManagementFactory.getPlatformMBeanServer()
                .invoke(new ObjectName("dev.tipjar:type=Agent"), "stats", null, null)
        : "";
  }
}
