package dev.tipjar.cache.estimate;

/**
 * One estimator's recent share of all block accesses, by which TIP normalises its values. Time is
 * the cache's count of accesses, so a pause in the program changes nothing. Not thread-safe.
 */
public final class AccessRate {

  /** A share halves in 1,024 accesses: long against one burst, and short against a phase. */
  private static final int HALF_LIFE_SHIFT = 10;

  private static final double FULL = 2 << HALF_LIFE_SHIFT;

  private double count;
  private long epoch;

  /** Starts from an assumed share, so that a newcomer can win its first buffers. */
  public AccessRate(double share, long now) {
    count = share * FULL;
    epoch = now >> HALF_LIFE_SHIFT;
  }

  /** Counts one access. */
  public void record(long now) {
    age(now);
    count++;
  }

  /** The share, above 0 and at most 1. */
  public double share(long now) {
    age(now);
    return Math.min(1, (count + 0.01) / FULL);
  }

  private void age(long now) {
    long halvings = (now >> HALF_LIFE_SHIFT) - epoch;
    if (halvings > 0) {
      count /= 1L << Math.min(halvings, 60);
      epoch += halvings;
    }
  }
}
