package dev.tipjar.cache.device;

/** Running means of T_disk, T_hit and T_driver for one device. Not thread-safe. */
public final class Timings {
  /** Up to this size, a read's time is nearly all latency. */
  private static final int SMALL_READ_BYTES = 64 << 10;

  private final Mean disk = new Mean(2_000_000);
  private final Mean lone = new Mean(0);
  private final Mean hit = new Mean(2_000);
  private final Mean driver = new Mean(20_000);
  private final Mean fetchBytes = new Mean(8192);

  /** An exponential mean that drops its starting guess at the first sample. */
  private static final class Mean {
    double value;
    int samples;

    Mean(double guess) {
      value = guess;
    }

    void assume(long guess) {
      value = samples == 0 ? (double) Math.max(1, guess) : value;
    }

    /**
     * One pause of the JVM must not pass for a slow device, so a sample counts fourfold at most.
     */
    void add(double sample) {
      double capped = samples == 0 ? sample : Math.min(sample, 4 * value);
      samples = Math.min(samples + 1, 16);
      value += (Math.max(1, capped) - value) / samples;
    }
  }

  /** Sets the values that hold until the first samples arrive. */
  public void assume(long diskNanos, long hitNanos, long driverNanos) {
    disk.assume(diskNanos);
    hit.assume(hitNanos);
    driver.assume(driverNanos);
  }

  /** Records a read that went to storage. */
  public void recordFetch(long nanos, int bytes) {
    disk.add((double) nanos);
    fetchBytes.add(bytes);
  }

  /** Records a read that had none of the cache's own in its way. */
  void recordLone(long nanos, int bytes) {
    if (bytes <= SMALL_READ_BYTES) {
      lone.add((double) nanos);
    }
  }

  /** Records the time to copy one block to the application. */
  public void recordHit(long nanos) {
    hit.add((double) nanos);
  }

  /** Records the time that one fetch took outside the read itself. */
  public void recordDriver(long nanos) {
    driver.add((double) nanos);
  }

  /** T_disk. */
  public double diskNanos() {
    return disk.value;
  }

  /** What a small read would take with no help. T_disk also holds the queueing that help causes. */
  public double loneNanos() {
    return lone.samples == 0 ? disk.value : Math.min(lone.value, disk.value);
  }

  /** T_hit. */
  public double hitNanos() {
    return hit.value;
  }

  /**
   * A read that takes less than this found its pages in the kernel. A client that asks the server
   * for attributes at every read takes one round trip for a hit and two for a lone fetch, so the
   * line is never below the middle of those.
   */
  public double slowestHitNanos() {
    return Math.max(disk.value / 2, loneNanos() * 3 / 4);
  }

  /** T_driver. */
  public double driverNanos() {
    return driver.value;
  }

  /** The mean size of a fetch. */
  public double fetchBytes() {
    return fetchBytes.value;
  }
}
