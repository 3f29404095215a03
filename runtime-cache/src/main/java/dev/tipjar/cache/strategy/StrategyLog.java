package dev.tipjar.cache.strategy;

import dev.tipjar.cache.store.CachedFile;

/** Hears of each choice of a strategy, with the cache's lock held. */
public interface StrategyLog {
  /** Whether it wants to hear. The figures are put into words only if so. */
  boolean isWanted();

  /** A file has been put into a strategy, on the given figures. */
  void chosen(CachedFile file, Strategy strategy, String figures);
}
