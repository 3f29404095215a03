package dev.tipjar.inference.speculation.strategy;

import java.util.Arrays;

/**
 * How far reading runs on from a miss without a jump. Where finding that out means interpreting a
 * decompressor, hinting the usual stretch is much cheaper.
 */
final class Trail {
  private static final int SAMPLES = 32;
  private static final int LEAST_SAMPLES = 8;
  private static final int COSTLY_INSTRUCTIONS = 3_000;
  private static final int MAX_BYTES = 96 << 10;

  /** The stretch may be this many times the mean. */
  private static final int MAX_EXCESS = 2;

  private final long[] lengths = new long[SAMPLES];
  private long count;
  private long bytes;
  private long instructions;
  private int stretchBytes;

  /** Returns how many bytes to hint from the miss on, or 0 to hint only what is asked for. */
  int stretchBytes() {
    return stretchBytes;
  }

  boolean isLearning() {
    return count < LEAST_SAMPLES;
  }

  /** Notes a run of so many bytes, and how many instructions it took to come to its last miss. */
  void record(long length, long used) {
    lengths[(int) (count++ % SAMPLES)] = length;
    bytes += length;
    instructions += used;
    stretchBytes = 0;
    if (!isLearning() && instructions > count * COSTLY_INSTRUCTIONS) {
      long[] sorted = Arrays.copyOf(lengths, (int) Math.min(count, SAMPLES));
      Arrays.sort(sorted);
      stretchBytes =
          (int)
              Math.min(
                  MAX_BYTES, Math.min(sorted[sorted.length * 7 / 8], MAX_EXCESS * bytes / count));
    }
  }
}
