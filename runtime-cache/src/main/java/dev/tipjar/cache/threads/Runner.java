package dev.tipjar.cache.threads;

/** The threads behind a cache. Tests supply one that runs everything in virtual time. */
public interface Runner {
  /** Runs a task that may block on storage. Never called with the cache's lock held. */
  void execute(Runnable task);

  /** Asks for a call of {@code BlockCache.schedule} on another thread, at once. */
  void wake();

  /** Asks for a call of {@code BlockCache.schedule} within a millisecond or so. Must be cheap. */
  void wakeSoon();

  /** Waits on an application's thread. Returns false if it gave up before the latch opened. */
  boolean await(Latch latch);
}
