package dev.tipjar.cache.device;

/**
 * What large parallel reads get out of one device, and how many bytes of them to keep in flight:
 * enough to fill it, and no more, since the application's own reads and its close wait behind them.
 *
 * <p>It is measured in stretches of busy time. A stretch can fall short for many reasons, such as
 * threads that had to be started, but cannot exceed the truth by much. So the best recent one
 * counts. The cache's lock guards it.
 */
public final class Bandwidth {
  /** What starts the first fetch, whose reads then correct it. */
  private static final double ASSUMED_BYTES_PER_NANO = 0.5;

  // A stretch is long enough that single reads ending early or late hardly count.
  private static final long STRETCH_BYTES = 4 << 20;
  private static final long STRETCH_NANOS = 50_000_000;

  /** The first reads also start threads and run cold code, and get a fraction of the true rate. */
  private static final long WARMING_NANOS = 100_000_000;

  // A longer sample costs a sixth of what has been lost already, and never more than this.
  private static final long MATURE_NANOS = 400_000_000;
  private static final int LOST_PER_SAMPLED = 6;

  /** What is left of the best stretch after each later one, so that a slower device is noticed. */
  private static final double FADING = 0.95;

  /** Eight large reads: enough to show parallelism, and quickly over on a slow device. */
  private static final long FIRST_WINDOW_BYTES = 2 << 20;

  // What is in flight must outlast a pause of the workers, and the round trips of a far device.
  private static final long SHORTEST_WINDOW_NANOS = 25_000_000;
  private static final int LATENCIES_PER_WINDOW = 6;

  private double best;
  private long totalBusyNanos;
  private long bytes;
  private long busyNanos;
  private long lastEventNanos;
  private long bytesInFlight;
  private int inFlight;

  /** The latency of a small read while no large one was in its way. */
  private double idleLatencyNanos;

  /**
   * How long so many bytes would take. A young measurement that falls short of the assumed rate is
   * not believed until it has warmed up, and had a share of the time that the caller has lost so
   * far.
   */
  public double nanosFor(long length, long lostNanos) {
    long dueNanos = Math.max(WARMING_NANOS, Math.min(MATURE_NANOS, lostNanos / LOST_PER_SAMPLED));
    boolean young = totalBusyNanos < dueNanos;
    return length / (young || best == 0 ? Math.max(best, ASSUMED_BYTES_PER_NANO) : best);
  }

  /** Whether another read may start. */
  public boolean hasRoom() {
    return inFlight < 2 || bytesInFlight < windowBytes();
  }

  /** Counts a read as started, on a device whose small reads now take {@code latencyNanos}. */
  public void started(int length, long now, double latencyNanos) {
    if (inFlight == 0) {
      idleLatencyNanos = latencyNanos;
    }
    advance(now);
    inFlight++;
    bytesInFlight += length;
  }

  /** Counts a read as ended, with the bytes that it delivered. */
  public void ended(int length, int delivered, long now) {
    advance(now);
    inFlight--;
    bytesInFlight -= length;
    bytes += delivered;
    boolean longEnough = busyNanos >= STRETCH_NANOS && bytes >= FIRST_WINDOW_BYTES;
    if (longEnough || bytes >= STRETCH_BYTES + bytesInFlight) {
      best = Math.max((double) bytes / Math.max(1, busyNanos), best * FADING);
      bytes = 0;
      busyNanos = 0;
    }
  }

  private double windowBytes() {
    return best == 0
        ? FIRST_WINDOW_BYTES
        : best * Math.max(SHORTEST_WINDOW_NANOS, LATENCIES_PER_WINDOW * idleLatencyNanos);
  }

  private void advance(long now) {
    long busy = inFlight > 0 ? now - lastEventNanos : 0;
    busyNanos += busy;
    totalBusyNanos += busy;
    lastEventNanos = now;
  }
}
