package dev.tipjar.cache.estimate;

/**
 * TIP's system model for one device, and the values of its Figure 10. Values are in the paper's
 * common currency: nanoseconds of I/O service time for each buffer and access.
 *
 * @param diskNanos T_disk, the latency of one fetch
 * @param hitNanos T_hit, the time to read one block from the cache
 * @param driverNanos T_driver, the processor time that one fetch costs
 */
public record CostModel(double diskNanos, double hitNanos, double driverNanos) {
  /** Equation 17: the depth, in blocks, beyond which prefetching buys nothing. */
  public long horizon() {
    return (long) Math.ceil(diskNanos / hitNanos);
  }

  /** Equation 18: the benefit of one more buffer to a sequence that is {@code depth} ahead. */
  public double prefetchBenefit(long depth) {
    if (depth == 0) {
      return diskNanos;
    }
    return depth < horizon() ? diskNanos / ((double) depth * (depth + 1)) : 0;
  }

  /** Equation 20: the cost of ejecting a block that will be read in {@code distance} accesses. */
  public double ejectCost(long distance, long horizon) {
    if (distance <= 1) {
      return driverNanos + diskNanos;
    }
    if (distance <= horizon) {
      return driverNanos + diskNanos / (distance - 1);
    }
    return driverNanos / (distance - horizon);
  }

  /** Equation 16: the cost of taking a buffer from the LRU queue. */
  public double lruCost(double marginalHitRatio) {
    return marginalHitRatio * (driverNanos + diskNanos);
  }
}
