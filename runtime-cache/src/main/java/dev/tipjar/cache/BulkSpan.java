package dev.tipjar.cache;

import org.jspecify.annotations.Nullable;

/**
 * A file, a region of one or a {@link Sweep}: the stall that it has cost, and how far fetching it
 * has come. The cache's lock guards it.
 */
final class BulkSpan {
  /** More doublings than this could overflow, and no stall would ever reach them. */
  private static final int MAX_DOUBLINGS = 20;

  final CachedFile file;
  final long start;
  private long end;

  /** For a region, the span of its whole file. */
  final @Nullable BulkSpan whole;

  /** Where its next read starts. */
  long next;

  long paidNanos;
  int misses;

  /** Misses that were not charged. */
  long excused;

  /** When its last stall ended, and where. */
  long lastStallEndNanos;

  long lastMissOffset;

  /** How often it has been fetched to its end, or given up. */
  int rounds;

  /** For a whole file, how often that has happened to one of its regions. */
  int regionsSettled;

  /** Where this round's reads land; null until that has been found out. */
  @Nullable Landing landing;

  /** Whether {@link BulkFetcher} is at work on it. */
  boolean running;

  BulkSpan(CachedFile file, long start, long end, @Nullable BulkSpan whole) {
    this.file = file;
    this.start = start;
    this.end = end;
    this.whole = whole;
    next = start;
  }

  /** Its end, which follows a file that grows or shrinks. */
  long end() {
    return Math.min(end, file.size());
  }

  void extendTo(long offset) {
    end = Math.max(end, offset);
  }

  long restBytes() {
    return Math.max(0, end() - next);
  }

  double priceNanos() {
    return file.device.bandwidth().nanosFor(restBytes(), paidNanos);
  }

  /**
   * Whether it lacks less than so much stall, and the round trips of its fetch would take less too.
   * What has been paid counts, so that a first sample that falls a little short changes no plans.
   */
  boolean isWithin(long nanos) {
    double roundTrips = file.device.bandwidth().roundTrips(restBytes());
    return priceNanos() - paidNanos < nanos
        && roundTrips * file.device.timings().diskNanos() < nanos;
  }

  /**
   * The rule of ski rental: buy once the rent paid equals the price. Misses after a round mean that
   * its pages were lost again, so each round costs twice the last.
   */
  boolean hasPaidForRest() {
    return paidNanos >= priceNanos() * (1L << Math.min(rounds, MAX_DOUBLINGS));
  }

  /** Ends a round. What a region has paid for cannot also pay for the rest of its file. */
  void settle() {
    if (whole != null) {
      whole.paidNanos = Math.max(0, whole.paidNanos - paidNanos);
      whole.regionsSettled++;
    }
    rounds++;
    paidNanos = 0;
    misses = 0;
    next = start;
    landing = null;
  }
}
