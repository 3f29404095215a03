package dev.tipjar.cache.device;

/**
 * Tells when the application already reads a device in parallel, and so fast that the processors
 * are the limit. Whatever the cache did for each read would then only slow it down. Any thread may
 * call it.
 */
public final class Crowd {
  private static final int WAITING_THREADS = 8;
  private static final long WINDOW_NANOS = 100_000_000;

  /** At this rate the cache's work on misses takes about a fifth of a processor. */
  private static final int STALLS_PER_SECOND_PER_PROCESSOR = 2000;

  /** More would not help, since that work is done under one lock. */
  private static final int USEFUL_PROCESSORS = 4;

  private final long stallsPerSecond;
  private long windowStart;
  private long stalls;
  private long waitedNanos;
  private volatile boolean crowded;

  Crowd(int processors) {
    stallsPerSecond =
        (long) STALLS_PER_SECOND_PER_PROCESSOR * Math.min(processors, USEFUL_PROCESSORS);
  }

  /** Records a read of the application that has just waited for storage. */
  public synchronized void record(long nanos, long now) {
    windowStart = stalls == 0 ? now : windowStart;
    stalls++;
    waitedNanos += nanos;
    long elapsed = now - windowStart;
    if (elapsed >= WINDOW_NANOS) {
      crowded =
          waitedNanos >= WAITING_THREADS * elapsed && stalls * 1e9 / elapsed >= stallsPerSecond;
      stalls = 0;
      waitedNanos = 0;
    }
  }

  /** Whether that was so in the last tenth of a second in which it waited. */
  public boolean isCrowded() {
    return crowded;
  }
}
