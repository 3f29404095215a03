package dev.tipjar.cli.simulate.replay;

/**
 * What one replay came to. Times are in units of one reference.
 *
 * @param setup what was simulated
 * @param hits references whose block was there
 * @param lateHits references that waited for a prefetch
 * @param misses references that fetched their own block
 * @param fetches all fetches, on demand or ahead
 * @param wasted prefetched blocks that were not read before they were replaced or the trace ended
 * @param elapsed when the last reference ended
 * @param guessLines the size that online sizing ended with, or 0 for a policy without it
 */
public record Result(
    Setup setup,
    long hits,
    long lateHits,
    long misses,
    long fetches,
    long wasted,
    long elapsed,
    int guessLines) {
  /** The length of the trace. */
  public long references() {
    return hits + lateHits + misses;
  }

  /** The time spent waiting for disks. */
  public long stall() {
    return elapsed - references();
  }
}
