package dev.tipjar.cache.strategy;

import dev.tipjar.cache.plan.Range;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.HintSource;
import org.jspecify.annotations.Nullable;

/**
 * The time that misses have lost in a file, or in one region of it, towards fetching that in bulk.
 * The name is from the problem of ski rental: who buys once the rent paid equals the price spends
 * at most twice what hindsight would have.
 */
final class Rent {
  /** More doublings than this could overflow, and no stall would ever reach them. */
  private static final int MOST_DOUBLINGS = 20;

  /** The last reads of a fetch, and pauses of the JVM, cause about so many stalls after it. */
  private static final int STALLS_AFTER_FETCH = 8;

  /** For a region, the rent of its whole file. */
  final @Nullable Rent whole;

  private final CachedFile file;
  private final long start;
  private final long end;
  private final HintSource source;
  long paidNanos;
  int misses;

  /** How often it has been fetched to its end, or given up. */
  int rounds;

  /** For a whole file, how often that has happened to one of its regions. */
  int regionRounds;

  /** How many more stalls it takes to show that what the last round fetched has been lost. */
  private int stallsUntilLost;

  /** What this round's fetch reads. */
  Range range;

  Rent(CachedFile file, long start, long end, HintSource source, @Nullable Rent whole) {
    this.file = file;
    this.start = start;
    this.end = end;
    this.source = source;
    this.whole = whole;
    rounds = whole == null ? 0 : whole.rounds;
    range = new Purchase();
  }

  /** Whether all of it has been fetched, and still seems to be there. */
  boolean isAtHand() {
    return stallsUntilLost > 0;
  }

  /** Books what a read lost, and what searching for hints has cost since the last. */
  void pay(long lostNanos, long searchNanos) {
    if (!isAtHand()) {
      paidNanos += lostNanos + searchNanos;
    } else if (lostNanos > 0) {
      stallsUntilLost--;
    }
  }

  /**
   * The longest that fetching the rest may take. Misses after a round mean that its pages were lost
   * again, so each round must be paid for twice as well as the last.
   *
   * @param expectedLossNanos what the file's reads will still lose, going by their recent ones
   * @param shareForTime the share of that loss which is left once the bytes have been paid for
   */
  long budgetNanos(double expectedLossNanos, double shareForTime) {
    double nanos = Math.min((double) paidNanos, expectedLossNanos) * shareForTime;
    return (long) nanos >> Math.min(rounds, MOST_DOUBLINGS);
  }

  private final class Purchase extends Range {
    Purchase() {
      super(Rent.this.file, Rent.this.start, Rent.this.end, Rent.this.source, true);
    }

    /** What a region has paid for cannot also pay for the rest of its file. */
    @Override
    protected void stopped(boolean forGood) {
      if (!forGood) {
        return;
      }
      if (whole != null) {
        whole.paidNanos = Math.max(0, whole.paidNanos - paidNanos);
        whole.regionRounds++;
        whole.range.takeOver(this);
      }
      rounds++;
      stallsUntilLost = restBytes() == 0 ? STALLS_AFTER_FETCH : 0;
      paidNanos = 0;
      misses = 0;
      range = new Purchase();
    }
  }
}
