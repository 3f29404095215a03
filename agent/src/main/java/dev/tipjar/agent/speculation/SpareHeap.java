package dev.tipjar.agent.speculation;

/**
 * How much of the application's heap speculation may think of using. It must never find that out by
 * trying, since {@code -XX:+ExitOnOutOfMemoryError} ends the JVM whichever thread fails to
 * allocate.
 */
final class SpareHeap {
  /** Collectors need a few empty regions to work in, however small the heap. */
  private static final long LEAST_RESERVE_BYTES = 4 << 20;

  private static final int HEAP_PER_RESERVE = 32;

  private SpareHeap() {}

  /** Garbage counts as used, so this errs on the low side. Negative if the heap is nearly full. */
  static long bytes() {
    Runtime runtime = Runtime.getRuntime();
    long most = runtime.maxMemory();
    long used = runtime.totalMemory() - runtime.freeMemory();
    return most - used - LEAST_RESERVE_BYTES - most / HEAP_PER_RESERVE;
  }
}
