package dev.tipjar.agent.options;

import java.util.Locale;

/** The one table of options. It feeds the parser, the help text and JMX. */
public enum Option {
  ENABLED("on|off", "on", "Prefetch. While this is off, the kernel answers every read."),
  CACHE(Syntax.SIZE, "auto", "Off-heap budget for blocks, allocated as needed."),
  BLOCK(Syntax.BLOCK_SIZE, "auto", "Size of a cache block: 4k, or more for a cache above 256m."),
  INCLUDE(Syntax.GLOBS, "", "Prefetch only paths that match one of these."),
  EXCLUDE(Syntax.GLOBS, "", "Never prefetch paths that match one of these."),
  CONSISTENCY("auto|strict|open", "auto", "Where the JVM's cache may answer reads."),
  PREDICT("on|off", "on", "Hints from history: streams, IS_PPM and the next files."),
  STREAMS("on-hit|on-miss|always|off", "on-hit", "When a read starts or extends a stream."),
  IS_PPM("on|off", "on", "Hints from graphs of intervals and sizes."),
  PPM_ORDER("1|2|3", "3", "The highest order of those graphs."),
  LINEAR("on|off", "off", "Guess only one block of a file at a time."),
  NEXT_FILES("on|off", "on", "Open and read the files that seem to come next."),
  SPECULATE("on|off", "on", "Hints from running a stalled thread's code ahead of it."),
  SPECULATION_BUDGET(
      Syntax.COUNT, "250", "Milliseconds that one stall may spend looking for them."),
  BULK(
      "on|off",
      "on",
      "Fetch the rest of a file or region once its misses have cost more than that."),
  BULK_LIMIT(Syntax.ANY_SIZE, "4g", "The most that bulk fetch may read in the life of the JVM."),
  POLICY("tip|aggressive|conservative|forestall", "tip", "When a hint is worth a buffer."),
  DEPTH(Syntax.COUNT, "auto", "The most reads in flight on one device."),
  STRIPE(Syntax.STRIPES, "", "Disks and stripe unit of the mount that holds a directory."),
  SLOW(Syntax.COUNT, "200", "Microseconds from which a read is a stall; 0 makes every read one."),
  PROFILE(Syntax.OUTPUT_FILE, "", "Learn from this run, and use what earlier runs left there."),
  CLUSTER(Syntax.ADDRESSES, "", "A cluster node; the others are learned from it."),
  CLUSTER_KEY(Syntax.INPUT_FILE, "", "The cluster's key, from tipjar-node.jar keygen."),
  CLUSTER_EXPORT(Syntax.EXPORTS, "", "Where this machine sees the nodes' export NAME."),
  CLUSTER_DEPTH(Syntax.POSITIVE, "8", "The most reads waiting for the disk of one node."),
  CLUSTER_TIMEOUT(Syntax.POSITIVE, "500", "Milliseconds that a read waits for a node."),
  CLUSTER_REPLICAS("on|off", "on", "Hash a file, when that pays, so that copies of it can serve."),
  STATS(Syntax.OUTPUT_FILE, "", "Write counters as JSON at exit; %p is the process id."),
  TRACE(
      Syntax.OUTPUT_FILE, "", "Record every read, for report and simulate; %p is the process id."),
  LOG("error|warn|info|debug", "warn", "What to print on standard error.");

  private final Syntax syntax;
  private final String form;
  private final String defaultValue;
  private final String help;

  Option(Syntax syntax, String defaultValue, String help) {
    this.syntax = syntax;
    this.form = syntax.form;
    this.defaultValue = defaultValue;
    this.help = help;
  }

  Option(String choices, String defaultValue, String help) {
    this.syntax = Syntax.CHOICE;
    this.form = choices;
    this.defaultValue = defaultValue;
    this.help = help;
  }

  /** Its name on the command line. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** What its value looks like. */
  public String form() {
    return form;
  }

  /** Its value when none is given; empty for none, and "auto" where the agent decides. */
  public String defaultValue() {
    return defaultValue;
  }

  /** One sentence about it. */
  public String help() {
    return help;
  }

  /**
   * Whether it can change while the program runs, which makes it writable over JMX and with {@code
   * set}. The engine must then heed it in {@code PrefetchEngine.apply}.
   */
  public boolean isLive() {
    return switch (this) {
      case ENABLED, CACHE, POLICY, DEPTH, LINEAR, TRACE, LOG -> true;
      case PREDICT, STREAMS, IS_PPM, PPM_ORDER, NEXT_FILES -> true;
      case SPECULATE, SPECULATION_BUDGET, BULK, BULK_LIMIT -> true;
      case CLUSTER_DEPTH, CLUSTER_TIMEOUT, CLUSTER_REPLICAS -> true;
      default -> false;
    };
  }

  /** Returns the value in its standard spelling, or throws with the reason that it is none. */
  public String check(String value) {
    String trimmed = value.trim();
    if (trimmed.equalsIgnoreCase(defaultValue)) {
      return defaultValue;
    }
    try {
      return syntax.check(trimmed, form);
    } catch (IllegalArgumentException e) {
      throw new BadOptionException("bad option " + key() + "=" + value + ": " + e.getMessage());
    }
  }
}
