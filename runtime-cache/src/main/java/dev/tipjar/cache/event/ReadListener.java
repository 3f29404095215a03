package dev.tipjar.cache.event;

/** A hint source that learns from reads. */
public interface ReadListener {
  /** Learns nothing. */
  ReadListener NONE =
      new ReadListener() {
        @Override
        public void observe(ReadEvent access, boolean disclosed) {}
      };

  /**
   * Called for each read in turn with the cache's lock held, so it needs no lock of its own and
   * must not block. It may add and withdraw hints.
   *
   * @param disclosed whether the program had disclosed this read
   */
  void observe(ReadEvent access, boolean disclosed);
}
