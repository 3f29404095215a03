package dev.tipjar.cache.strategy;

/** What a file's reads of storage have cost lately, and what hints have spared them. */
final class RecentReads {
  /** Enough that one odd stall does not decide. */
  private static final int LEAST_MEMORY = 16;

  /** A long run is judged by its last quarter, over which the pauses of the JVM average out. */
  private static final int READS_PER_MEMORY = 4;

  /** Earlier files count as so many reads at most, so a file of another kind soon shows. */
  private static final int MOST_INHERITED = 256;

  private long reads;
  private long inheritedReads;

  // Means for each read.
  private double lostNanos;
  private double savedNanos;

  /** Figures for another file, which start from these. Programs treat one file like the next. */
  RecentReads next() {
    RecentReads next = new RecentReads();
    next.inheritedReads = Math.min(MOST_INHERITED, inheritedReads + reads);
    next.lostNanos = lostNanos;
    next.savedNanos = savedNanos;
    return next;
  }

  void add(long lost, long saved) {
    reads++;
    long known = inheritedReads + reads;
    long memory = Math.min(known, Math.max(LEAST_MEMORY, known / READS_PER_MEMORY));
    lostNanos += (lost - lostNanos) / memory;
    savedNanos += (saved - savedNanos) / memory;
  }

  /** What as many reads again would lose. Nothing better is known of how many are to come. */
  double expectedLossNanos() {
    return reads * lostNanos;
  }

  /** The share of the stall that hints leave. */
  double shareLeft() {
    return savedNanos == 0 ? 1 : lostNanos / (lostNanos + savedNanos);
  }

  @Override
  public String toString() {
    return reads
        + " reads needed storage, and each lately lost "
        + Math.round(lostNanos / 1000)
        + " us while hints saved "
        + Math.round(savedNanos / 1000)
        + " us";
  }
}
