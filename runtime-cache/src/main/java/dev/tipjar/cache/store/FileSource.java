package dev.tipjar.cache.store;

import java.io.IOException;

/** Where the bytes of one file come from. Called from many threads, with no lock held. */
public interface FileSource {
  /** What {@link #read} returns when the file cannot be reached just now, as after a close. */
  int UNAVAILABLE = -1;

  /**
   * Reads into native memory.
   *
   * @return the bytes read, which are fewer than asked only at the end of the file, or {@link
   *     #UNAVAILABLE}
   */
  int read(long offset, long address, int length) throws IOException;

  /** Like {@link #read}, through a descriptor that no read elsewhere in the file is using. */
  default int readApart(long offset, long address, int length) throws IOException {
    return read(offset, address, length);
  }

  /**
   * Reads through a descriptor that is not the application's, and that other such reads share.
   * Returns {@link #UNAVAILABLE} if there is none.
   */
  default int readAside(long offset, long address, int length) throws IOException {
    return UNAVAILABLE;
  }

  /** Whether the application has the file open. Called with the cache's lock held. */
  default boolean isOpen() {
    return true;
  }

  /** Hears that the bytes at an offset came from a {@link Tier} instead. */
  default void readElsewhere(long offset) {}
}
