package dev.tipjar.cache;

/** A hint source that learns from reads. */
public interface AccessObserver {
  /** Learns nothing. */
  AccessObserver NONE =
      new AccessObserver() {
        @Override
        public void observe(Access access, boolean disclosed) {}
      };

  /**
   * Called for each read in turn with the cache's lock held, so it needs no lock of its own and
   * must not block. It may add and withdraw hints.
   *
   * @param disclosed whether the program had disclosed this read
   */
  void observe(Access access, boolean disclosed);
}
