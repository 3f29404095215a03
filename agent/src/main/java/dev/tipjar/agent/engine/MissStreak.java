package dev.tipjar.agent.engine;

import dev.tipjar.cache.BlockCache;
import dev.tipjar.cache.CachedFile;
import dev.tipjar.cache.Outcome;

/**
 * Spares a reader that nothing predicts the cost of the cache, which is some percent of a short
 * stall. After a long streak of misses most reads go straight to the kernel. Regular bursts still
 * let the sources see a new pattern, and a few reads that find their blocks end the streak. Races
 * are benign.
 */
final class MissStreak {
  private static final int HOPELESS = 96;

  /** One hit outweighs this many misses, so a cache that hits now and then stays in use. */
  private static final int HIT_WORTH = 24;

  private static final int PERIOD = 128;

  /** Enough reads in a row for IS_PPM to find two strides. */
  private static final int BURST = 12;

  /** Larger reads gain from being split, foreseen or not. */
  private static final int LARGEST_BYTES = 64 << 10;

  private long misses;
  private int streak;

  /** Counts a read, and returns whether it should pass the cache by. */
  boolean passesBy(BlockCache cache, CachedFile file, long offset, int length) {
    if (offset < 0 || length > LARGEST_BYTES || cache.probe(file, offset, length) != Outcome.MISS) {
      streak = Math.max(0, streak - HIT_WORTH);
      return false;
    }
    streak = Math.min(2 * HOPELESS, streak + 1);
    return ++misses % PERIOD >= BURST && streak > HOPELESS && cache.canOverlook(file);
  }
}
