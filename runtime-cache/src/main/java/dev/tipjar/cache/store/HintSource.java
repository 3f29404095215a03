package dev.tipjar.cache.store;

/**
 * One way of knowing the future, and its record. The record outlives sequences, so a source that
 * keeps being wrong starts each new one with less trust. The cache's lock guards it.
 */
public final class HintSource {
  /** How far a source's hints deserve belief before any has been tested. */
  public enum Kind {
    /** Extrapolated from earlier reads. The pattern may end at any moment. */
    GUESSED,
    /** Found by running the program ahead, or in an earlier run. Right, but not the whole story. */
    FORETOLD,
    /** Stated by the program. Its reads are neither LRU traffic nor material for guesses. */
    DISCLOSED
  }

  /** At this accuracy, waste stays within a quarter of the bytes that are used. */
  private static final double TRUSTED = 0.8;

  /** Accuracy is that of about so many recent blocks, which is several times any allowance. */
  private static final double MEMORY_BLOCKS = 2048;

  // What a new sequence may waste before any of its hints has been tested.
  private static final int GUESSED_START_BLOCKS = 8;
  private static final int FORETOLD_START_BLOCKS = 256;

  /** What a guess may keep ahead before its run has earned more, at an eighth of its length. */
  private static final int GUESSED_FREE_BLOCKS = 256;

  private final String name;
  private final Kind kind;
  private volatile boolean enabled = true;
  private double recentUsed = 16;
  private double recentWasted;
  private double meanRunBlocks;
  public long hintedBlocks;
  public long prefetchedBlocks;
  public long usedBlocks;

  public HintSource(String name, Kind kind) {
    this.name = name;
    this.kind = kind;
  }

  /** The name that statistics give it. */
  public String name() {
    return name;
  }

  /** Whether its hints are taken. */
  public boolean isEnabled() {
    return enabled;
  }

  /** While off, new hints are ignored and old ones fetch nothing. */
  public void setEnabled(boolean enabled) {
    this.enabled = enabled;
  }

  /** Whether the program itself gives its hints. */
  public boolean isDisclosure() {
    return kind == Kind.DISCLOSED;
  }

  /** Whether its hints come from a search or a profile. */
  public boolean isForetelling() {
    return kind == Kind.FORETOLD;
  }

  public boolean isGuess() {
    return kind == Kind.GUESSED;
  }

  /** The share of its recently prefetched blocks that were read. */
  public double accuracy() {
    return recentUsed / (recentUsed + recentWasted);
  }

  /**
   * How many unread blocks a sequence may have after {@code run} blocks came true. A trusted source
   * triples its reach with each round trip. Any other stays within what came true, and a guess
   * within an eighth of it, which with the neighbours that join a fetch bounds its waste to a
   * quarter.
   */
  public long allowance(long run) {
    double accuracy = accuracy();
    long usual = accuracy < 0.5 ? 0 : 2 + (long) meanRunBlocks / 8;
    long allowed =
        accuracy < TRUSTED
            ? Math.max(usual, isGuess() ? run / 8 : run)
            : Math.max(usual, (isGuess() ? GUESSED_START_BLOCKS : FORETOLD_START_BLOCKS) + 2 * run);
    return isGuess() ? Math.min(allowed, Math.max(GUESSED_FREE_BLOCKS, run / 8)) : allowed;
  }

  /** Records how many blocks of a sequence came true before it was withdrawn. */
  public void recordRun(long blocks) {
    meanRunBlocks += (Math.min(blocks, 4 * GUESSED_FREE_BLOCKS) - meanRunBlocks) / 4;
  }

  /** Records a prefetched block that was read, perhaps after it had been counted as waste. */
  public void recordUsed(boolean writtenOff) {
    usedBlocks++;
    recentUsed++;
    if (writtenOff) {
      recentWasted = Math.max(0, recentWasted - 1);
    }
    age();
  }

  /** Records a prefetched block that was passed over. */
  public void recordWasted() {
    recentWasted++;
    age();
  }

  private void age() {
    if (recentUsed + recentWasted > MEMORY_BLOCKS) {
      recentUsed = Math.max(1, recentUsed / 2);
      recentWasted /= 2;
    }
  }
}
