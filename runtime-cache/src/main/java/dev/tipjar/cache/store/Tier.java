package dev.tipjar.cache.store;

import dev.tipjar.cache.device.Device;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Memory between the cache and storage, as one version of one file sees it. It can read blocks into
 * itself, far ahead of the cache, and it can keep those that the cache evicts. It may lose any
 * block at any time.
 *
 * <p>All but the two reads are called with the cache's lock held, and must not block. A tier asks
 * for {@code BlockCache.schedule} whenever a block changes place or it has room again.
 */
public interface Tier {
  /** The time until the next use of a block that no hint covers. */
  long UNHINTED = -1;

  /** Where a block that the cache lacks is to be had. */
  enum Place {
    STORAGE,
    /** The tier is reading it. */
    COMING,
    HELD
  }

  /** Gives tiers to the files that land in the JVM. */
  interface Finder {
    /** The tier of a new version of a file, or null if it has none. Must not block. */
    @Nullable Tier tierOf(FileSource source);
  }

  /** The queue and timings of reads from the tier. */
  Device device();

  /** Where the block at an offset is. */
  Place placeOf(long offset);

  /** How many bytes of hints ahead of the application it would read; 0 while it can read none. */
  long reachBytes();

  /** Whether storage, with so many reads pending at this latency, should take the next one too. */
  boolean leavesToStorage(int pendingReads, double diskNanos);

  /** Asks it to read a range into itself, and returns how many leading bytes it took on. */
  int stage(long offset, int length, long nanosUntilUse);

  /** Offers the bytes of an evicted block, which are there only during the call. */
  void evicted(long offset, long address, int length, long nanosUntilUse);

  /** Reads a whole range from the tier, or returns false after a bounded wait. */
  boolean read(long offset, long address, int length);

  /** Reads from the file's own {@link FileSource}, which lets the tier see what comes from it. */
  int readStorage(long offset, long address, int length) throws IOException;
}
