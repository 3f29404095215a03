package dev.tipjar.agent.intercept;

/**
 * Decides when storage is slow enough to be worth loading the engine, which costs a tenth of a
 * second of processor time. A thread that was merely descheduled also looks stalled, so it takes
 * several stalls that fill a good part of the time between them.
 */
final class StallWatch {

  /** A thread is rarely descheduled in so many reads running. */
  private static final int STALLS = 3;

  /** More than one turn of the kernel's scheduler, so that quick devices need more stalls. */
  private static final long STALLED_NANOS = 6_000_000;

  /** Stall time is forgotten at a twentieth of the rate at which time passes. */
  private static final int LEAK = 20;

  private long stalledNanos;
  private long lastStall;
  private int stalls;

  /** Records a stall, and returns whether the engine should be loaded. */
  synchronized boolean record(long nanos) {
    long now = System.nanoTime();
    long forgotten = stalls == 0 ? 0 : Math.max(0, now - nanos - lastStall) / LEAK;
    stalls = forgotten >= stalledNanos ? 1 : stalls + 1;
    stalledNanos = Math.max(0, stalledNanos - forgotten) + Math.min(nanos, STALLED_NANOS);
    lastStall = now;
    return stalls >= STALLS && stalledNanos >= STALLED_NANOS;
  }
}
