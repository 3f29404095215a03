package dev.tipjar.cache.store;

/** One holder's interest in the blocks of one file. */
public interface Claim {
  /** Whose it is. */
  BlockHolder holder();

  /** The position of the holder's next use of a block, or -1. */
  long nextUse(long block);

  /** Hears that the block which it needs at a position has left the cache. */
  void lost(long position);
}
