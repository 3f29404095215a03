package dev.tipjar.it.soak;

import java.util.Random;
import java.util.stream.LongStream;

/** The orders in which a large file is read. Offsets may lie past its end. */
enum Pattern {
  SEQUENTIAL,
  /** A few bytes at a time, one after the other. */
  TINY,
  STRIDED,
  BACKWARD,
  /** At random and often, which is worth fetching the whole file for. */
  DENSE,
  /** At random, after saying where. */
  DISCLOSED,
  /** The same few blocks for seconds on end, so that only the contract can bring a change in. */
  HOT;

  private static final int SPAN_BYTES = Layout.firstSize(0);
  private static final int READS = 500;

  int readBytes(Random random) {
    return 1
        + random.nextInt(
            this == TINY ? 16 : this == SEQUENTIAL ? Readers.LONGEST_READ_BYTES : 6_000);
  }

  long[] offsets(int readBytes, Random random) {
    int start = random.nextInt(SPAN_BYTES / 2);
    int stride = readBytes + random.nextInt(40_000);
    LongStream steps = LongStream.range(0, READS);
    return switch (this) {
      case SEQUENTIAL, TINY -> steps.map(i -> (start + i * readBytes) % SPAN_BYTES).toArray();
      case STRIDED -> steps.map(i -> i * stride % SPAN_BYTES).toArray();
      case BACKWARD -> steps.map(i -> SPAN_BYTES - i * stride % SPAN_BYTES).toArray();
      case DENSE, DISCLOSED -> random.longs(READS, 0, SPAN_BYTES).toArray();
      case HOT -> random.longs(3 * READS, start, start + 20_000).toArray();
    };
  }
}
