package dev.tipjar.cache.strategy;

/** What a file's reads of storage have cost lately, and what hints have spared them. */
final class RecentReads {
  /** Enough that one odd stall does not decide. */
  private static final int LEAST_MEMORY = 16;

  /** A long run is judged by its last quarter, over which the pauses of the JVM average out. */
  private static final int READS_PER_MEMORY = 4;

  /**
   * Earlier files count as so many reads at most. Then a pause of the hints for some dozens of
   * reads changes little, and a file of another kind shows within a few hundred.
   */
  private static final int MOST_INHERITED = 4096;

  private long reads;
  private long inheritedReads;

  /** How many reads the file before it had, or 0 if that is not known. */
  private long previousReads;

  /** Whether a bulk fetch has kept some reads from being counted. */
  boolean isCutShort;

  // Means for each read.
  private double lostNanos;
  private double savedNanos;

  /** Figures for another file, which start from these. Programs treat one file like the next. */
  RecentReads next() {
    RecentReads next = new RecentReads();
    next.inheritedReads = Math.min(MOST_INHERITED, inheritedReads + reads);
    next.previousReads = isCutShort ? 0 : reads;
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

  /** What as many reads again would lose, or fewer if it is near where the previous file ended. */
  double expectedLossNanos() {
    return (reads > previousReads ? reads : Math.min(reads, previousReads - reads)) * lostNanos;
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
