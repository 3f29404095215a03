package dev.tipjar.cli.simulate.replay;

import java.util.Arrays;

/** OBL (Cao et al., section 4.1): after two consecutive blocks of a file, fetch the third. */
final class OneBlockLookahead extends Strategy {
  private final Strategy replacement;
  private final long[] lastKeys;

  OneBlockLookahead(World world, Strategy replacement) {
    super(world);
    this.replacement = replacement;
    lastKeys = new long[trace.files()];
    Arrays.fill(lastKeys, Long.MIN_VALUE);
  }

  @Override
  long blockAt(int position) {
    return replacement.blockAt(position);
  }

  @Override
  long keyOf(long block) {
    return replacement.keyOf(block);
  }

  @Override
  void requested(int position) {
    long key = trace.keyAt(position);
    int file = trace.fileOf(key);
    if (lastKeys[file] == key - 1 && trace.isIn(file, key + 1)) {
      long next = replacement.blockAfter(position);
      if (!cache.holds(next)) {
        cache.fetch(next, true);
      }
    }
    lastKeys[file] = key;
  }
}
