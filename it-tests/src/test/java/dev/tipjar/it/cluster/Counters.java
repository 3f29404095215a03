package dev.tipjar.it.cluster;

import java.lang.management.ManagementFactory;
import java.util.regex.Pattern;
import javax.management.JMException;
import javax.management.ObjectName;

/** The counters of the agent in this very JVM, which has no JSON library. */
final class Counters {
  private static final String UP = "\"state\": \"up\"";

  private Counters() {}

  static String json() throws JMException {
    return (String)
        ManagementFactory.getPlatformMBeanServer()
            .invoke(new ObjectName("dev.tipjar:type=Agent"), "stats", null, null);
  }

  static boolean isPositive(String counter) throws JMException {
    return matches('"' + counter + "\": [1-9]") > 0;
  }

  static long nodesUp() throws JMException {
    return matches(UP);
  }

  /** How many of the nodes that are up have read from their disks. */
  static long nodesThatRead() throws JMException {
    return matches(UP + "[^}]*\"diskBytes\": [1-9]");
  }

  private static long matches(String regex) throws JMException {
    return Pattern.compile(regex).matcher(json()).results().count();
  }
}
