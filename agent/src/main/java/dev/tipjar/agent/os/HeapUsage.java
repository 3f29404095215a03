package dev.tipjar.agent.os;

/**
 * How much room the program's heap has. Garbage counts as used until it is collected. After the
 * first call nothing here allocates, so it also works when the heap is full.
 */
public final class HeapUsage {
  private static final Runtime RUNTIME = Runtime.getRuntime();

  /** Twice what the index of a full cache takes by default. */
  private static final long MARGIN_BYTES = Math.min(RUNTIME.maxMemory() / 8, 64 << 20);

  private HeapUsage() {}

  /** Whether so little is free that the agent's share could be what the program lacks. */
  public static boolean isShort() {
    return freeBytes() < MARGIN_BYTES;
  }

  /** Whether it would not be short even if the agent took its share again. */
  public static boolean isAmple() {
    return freeBytes() >= MARGIN_BYTES + MARGIN_BYTES / 2;
  }

  private static long freeBytes() {
    return RUNTIME.maxMemory() - RUNTIME.totalMemory() + RUNTIME.freeMemory();
  }
}
