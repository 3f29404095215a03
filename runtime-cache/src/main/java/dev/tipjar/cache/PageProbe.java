package dev.tipjar.cache;

import dev.tipjar.cache.memory.Memory;
import java.io.IOException;

/** Finds out whether the kernel keeps what is read from a file, by timing a second read. */
final class PageProbe {
  /** A read that is quicker than this did not leave the kernel. */
  private static final long PAGE_READ_NANOS = 100_000;

  /** The first try may have to refresh the file's attributes, and any may be descheduled. */
  private static final int TRIES = 3;

  private PageProbe() {}

  /** Rereads a byte that was read a moment ago. Blocks, so call it without the cache's lock. */
  static boolean keepsPages(CachedFile file, long offset, Clock clock) {
    long buffer = Memory.allocate(1);
    try {
      for (int i = 0; buffer != 0 && i < TRIES; i++) {
        long start = clock.nanos();
        if (file.source.read(offset, buffer, 1) == FileSource.UNAVAILABLE) {
          return file.device.keepsPages();
        } else if (clock.nanos() - start < PAGE_READ_NANOS) {
          return true;
        }
      }
      return false;
    } catch (IOException e) {
      return false;
    } finally {
      Memory.free(buffer);
    }
  }
}
