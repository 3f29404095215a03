package dev.tipjar.cache.device;

/**
 * How fast a program is getting through something, such as blocks or files, and so how many of them
 * the agent may be ahead. Whatever is fetched early can go out of date before it is read, so
 * look-ahead is held to about a second of the program's own progress. Not thread-safe.
 */
public final class Pace {

  /** The contract's second. */
  private static final double AHEAD_NANOS = 1e9;

  /** Storage that takes seconds sets the pace itself, and could otherwise never be overlapped. */
  private static final int AHEAD_LATENCIES = 4;

  /**
   * Only this part of a wait for storage counts, since looking ahead will remove most of it.
   * Otherwise slow storage would set a pace that forbids the help it needs.
   */
  private static final int WAIT_PER_COUNTED = 8;

  /** The pace is that of the last one or two periods, and so of about that second. */
  private static final long PERIOD_NANOS = 500_000_000;

  /** A first few steps in quick succession are not taken for the pace of a whole second. */
  private static final long SHORTEST_SPAN_NANOS = 100_000_000;

  // The steps of this period and of the one before. Each period starts with a step.
  private long earlierStart;
  private long earlierSteps;
  private long start;
  private long steps;
  private long latestSteps;
  private long latestNanos;

  // Waiting since the latest step, and all that has been left out of the clock so far.
  private long waitedNanos;
  private long discountNanos;

  /** Records so many steps, made together. */
  public void record(long count, long realNanos) {
    if (count <= 0) {
      return;
    }
    long passedNanos = Math.max(0, realNanos - discountNanos - latestNanos);
    discountNanos +=
        isKnown()
            ? Math.min(waitedNanos, passedNanos) / WAIT_PER_COUNTED * (WAIT_PER_COUNTED - 1)
            : 0;
    waitedNanos = 0;
    long nowNanos = realNanos - discountNanos;
    if (!isKnown()) {
      earlierStart = nowNanos;
      start = nowNanos;
    } else if (nowNanos - start >= PERIOD_NANOS) {
      earlierStart = start;
      earlierSteps = steps;
      start = nowNanos;
      steps = 0;
    }
    steps += count;
    latestSteps = count;
    latestNanos = nowNanos;
  }

  /** Records time since the latest step in which the program waited for the next ones. */
  public void waited(long nanos) {
    waitedNanos += nanos;
  }

  /** Whether there has been a step. */
  public boolean isKnown() {
    return steps > 0;
  }

  /** Forgets every step. */
  public void reset() {
    earlierSteps = 0;
    steps = 0;
  }

  /** How many steps ahead the agent may be, on storage of this latency. No limit before a step. */
  public long allowance(double latencyNanos) {
    if (!isKnown()) {
      return Integer.MAX_VALUE;
    }
    long spanNanos = latestNanos - earlierStart;
    // The latest step ends the span and takes no time within it.
    long within = earlierSteps + steps - (spanNanos < SHORTEST_SPAN_NANOS ? 0 : latestSteps);
    double perNano = (double) within / Math.max(SHORTEST_SPAN_NANOS, spanNanos);
    long atThatRate = (long) (perNano * (AHEAD_NANOS + AHEAD_LATENCIES * latencyNanos));
    // After a pause the mean is low, but a burst may be ahead by as much as it has just done.
    return Math.max(atThatRate, steps - latestSteps);
  }
}
