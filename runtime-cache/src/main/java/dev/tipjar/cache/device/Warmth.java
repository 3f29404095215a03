package dev.tipjar.cache.device;

/**
 * Tells whether recent reads came from memory, in which case prefetching only adds work. One thread
 * at a time records; any may ask.
 */
public final class Warmth {

  /** More than the 32 pages that one readahead makes quick. */
  private static final int WARM = 48;

  private volatile int quickStreak;

  /** Records whether a read was quick. */
  public void record(boolean quick) {
    quickStreak = quick ? Math.min(WARM, quickStreak + 1) : quickStreak / 4;
  }

  /** Whether nearly all recent reads were quick. */
  public boolean isWarm() {
    return quickStreak == WARM;
  }
}
