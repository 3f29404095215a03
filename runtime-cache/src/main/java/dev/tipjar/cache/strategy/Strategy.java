package dev.tipjar.cache.strategy;

/** How a file is being helped. */
public enum Strategy {
  /**
   * Help costs more than it saves, or is no longer needed. Reads go straight to the kernel, and are
   * only timed.
   */
  WATCH,
  /** Reads go through the cache, hint sources learn from them, and hinted blocks are fetched. */
  FOLLOW_HINTS,
  /** Reads go straight to the kernel, and large reads run ahead of them in its page cache. */
  STREAM,
  /** As with hints, while all or a part of the file is being fetched. No more hints are sought. */
  FETCH_IN_BULK;

  /**
   * Whether a read that is not in the cache goes to the kernel without the sources hearing of it.
   */
  public boolean passesReadsBy() {
    return this == WATCH || this == STREAM;
  }
}
