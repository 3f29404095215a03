package dev.tipjar.cache.threads;

/** Work that may wait for storage, and whose result the cache must then take in. */
public interface Task {
  /** Does the waiting. The cache's lock is not held. */
  void perform();

  /** Takes in the result, with the cache's lock held. */
  void finish();
}
