package dev.tipjar.cache;

import java.util.List;

/**
 * A cache's counters at one moment.
 *
 * @param hits reads that found all of their blocks
 * @param lateHits reads that waited for a prefetch
 * @param misses reads that nobody had foreseen
 * @param servedBytes bytes answered from this cache's memory
 * @param pageCacheHits hits that the kernel answered
 * @param prefetches prefetch reads that finished
 * @param prefetchedBytes their bytes
 * @param wastedBytes prefetched blocks, in bytes, that have not been read
 * @param fetchedBlocks blocks that the cache read, on demand or ahead
 * @param stallNanos the time that reads waited for storage
 * @param usedBytes the part of the budget in use
 * @param capacityBytes the budget
 * @param droppedHints ranges refused because too many were waiting
 * @param sources each hint source
 * @param devices each device
 */
public record CacheStats(
    long hits,
    long lateHits,
    long misses,
    long servedBytes,
    long pageCacheHits,
    long prefetches,
    long prefetchedBytes,
    long wastedBytes,
    long fetchedBlocks,
    long stallNanos,
    long usedBytes,
    long capacityBytes,
    long droppedHints,
    List<SourceStats> sources,
    List<DeviceStats> devices) {

  /** All reads that the cache saw. */
  public long reads() {
    return hits + lateHits + misses;
  }

  /**
   * One hint source's counters.
   *
   * @param name the source's name
   * @param hintedBlocks blocks that it hinted
   * @param usedBlocks blocks that were prefetched for it and read
   * @param wastedBlocks blocks that were prefetched for it and have not been read
   * @param accuracy the recent share of used blocks
   */
  public record SourceStats(
      String name, long hintedBlocks, long usedBlocks, long wastedBlocks, double accuracy) {}

  /**
   * One device's measurements.
   *
   * @param name the device's name
   * @param reads reads that the cache made
   * @param diskNanos T_disk
   * @param hitNanos T_hit
   * @param driverNanos T_driver
   * @param horizonBlocks how far ahead the policy may prefetch
   * @param depth how many reads are kept in flight
   * @param peakInFlight the most that ever were
   * @param disks its disks, or 0 if the geometry is unknown
   */
  public record DeviceStats(
      String name,
      long reads,
      long diskNanos,
      long hitNanos,
      long driverNanos,
      long horizonBlocks,
      int depth,
      int peakInFlight,
      int disks) {}
}
