package dev.tipjar.cache.io;

import dev.tipjar.cache.store.CachedFile;

/** Hears of each prefetch on the thread that reads it, with no lock held. */
public interface PrefetchObserver {
  /** A prefetch for the named hint source is starting. What this returns is run when it ends. */
  Runnable started(CachedFile file, long offset, int length, String source);
}
