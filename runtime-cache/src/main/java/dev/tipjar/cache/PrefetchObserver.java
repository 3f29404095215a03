package dev.tipjar.cache;

/** Hears of each prefetch on the thread that reads it, with no lock held. */
public interface PrefetchObserver {
  /** A prefetch for the named hint source is starting. What this returns is run when it ends. */
  Runnable started(CachedFile file, long offset, int length, String source);
}
