package dev.tipjar.cache.device;

/**
 * What large parallel reads get out of one device, and how many bytes of them to keep in flight:
 * enough to fill it, and no more, since the application's own reads and its close wait behind them.
 * The cache's lock guards it.
 */
public final class Bandwidth {
  /** Believed until measured. It errs high, so that a sample is taken before much is lost. */
  private static final double HOPED_BYTES_PER_NANO = 1;

  private static final long SAMPLE_BYTES = 16 << 20;
  private static final long SAMPLE_NANOS = 100_000_000;
  private static final long MEMORY_NANOS = 500_000_000;
  private static final long FIRST_WINDOW_BYTES = 2 << 20;
  private static final long SHORTEST_WINDOW_NANOS = 25_000_000;

  private double bytes;
  private double busyNanos;
  private long lastEventNanos;
  private long bytesInFlight;
  private int inFlight;
  private boolean measured;

  /** The latency of a small read while no large one was in its way. */
  private double idleLatencyNanos;

  /** How long so many bytes would take. */
  public double nanosFor(long length) {
    return length / bytesPerNano();
  }

  /** Whether another read may start. */
  public boolean hasRoom() {
    double window =
        bytes / Math.max(1, busyNanos) * Math.max(SHORTEST_WINDOW_NANOS, 6 * idleLatencyNanos);
    return inFlight < 2
        || bytesInFlight < window
        || (!measured && bytesInFlight < FIRST_WINDOW_BYTES);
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
    measured |= bytes >= SAMPLE_BYTES || (bytes > 0 && busyNanos >= SAMPLE_NANOS);
    if (busyNanos > MEMORY_NANOS && delivered > 0) {
      bytes /= 2;
      busyNanos /= 2;
    }
  }

  private double bytesPerNano() {
    return measured ? bytes / Math.max(1, busyNanos) : HOPED_BYTES_PER_NANO;
  }

  private void advance(long now) {
    busyNanos += inFlight > 0 ? now - lastEventNanos : 0;
    lastEventNanos = now;
  }
}
