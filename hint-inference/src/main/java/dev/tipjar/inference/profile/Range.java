package dev.tipjar.inference.profile;

/** A run of blocks of a numbered file, packed in a {@code long} that sorts by file and block. */
final class Range {
  static final int MAX_FILES = 1 << 15;
  static final long MAX_FIRST_BLOCK = (1L << 40) - 1;
  static final int MAX_BLOCKS = 1 << 8;

  private Range() {}

  static long of(int file, long firstBlock, int blocks) {
    return ((long) file << 48) | (firstBlock << 8) | (blocks - 1);
  }

  static int file(long range) {
    return (int) (range >>> 48);
  }

  static long first(long range) {
    return (range >>> 8) & MAX_FIRST_BLOCK;
  }

  static int blocks(long range) {
    return (int) (range & (MAX_BLOCKS - 1)) + 1;
  }

  /** The block after its last. */
  static long end(long range) {
    return first(range) + blocks(range);
  }
}
