package dev.tipjar.cache.store;

/**
 * How a cache starts.
 *
 * @param capacityBytes the budget for blocks
 * @param blockBytes the size of a block, a power of two
 * @param slowNanos a read that takes at least this long, plus its copying, reached storage
 * @param hintLimit how many unread ranges are held before more are dropped
 */
public record Settings(long capacityBytes, int blockBytes, long slowNanos, int hintLimit) {
  /** A hint limit that costs 32 MiB of heap when it is reached. */
  public static final int MILLION_HINTS = 1 << 20;

  /** The smallest cache that leaves room to prefetch, in blocks. */
  public static final int MIN_BLOCKS = 8;

  /**
   * The largest read of storage: twice the kernel's usual readahead, and one or two round trips.
   */
  public static final int LARGE_READ_BYTES = 256 << 10;

  /** Refuses settings that no cache could run with. */
  public Settings {
    if (Integer.bitCount(blockBytes) != 1) {
      throw new IllegalArgumentException("the block size is not a power of two: " + blockBytes);
    }
    checkCapacity(capacityBytes, blockBytes);
  }

  /**
   * Whether a read was slow enough to have reached storage, given the threshold for a small one.
   */
  public static boolean isSlow(long nanos, long bytes, long slowNanos) {
    // A copy from the page cache into fresh memory runs at a byte a nanosecond or better.
    return slowNanos == 0 || nanos >= slowNanos + bytes;
  }

  /** Whether a read was slow enough to have reached storage. */
  public boolean isSlow(long nanos, long bytes) {
    return isSlow(nanos, bytes, slowNanos);
  }

  /** The power of two that is the size of a block. */
  public int blockShift() {
    return Integer.numberOfTrailingZeros(blockBytes);
  }

  /** The blocks in a budget, which is refused if no cache could run with it. */
  public static int checkCapacity(long capacityBytes, int blockBytes) {
    long blocks = capacityBytes / blockBytes;
    if (blocks < MIN_BLOCKS || blocks > 1 << 28) {
      throw new IllegalArgumentException(
          "a cache holds from "
              + MIN_BLOCKS
              + " to 2^28 blocks of "
              + blockBytes
              + " bytes, not "
              + blocks);
    }
    return (int) blocks;
  }
}
