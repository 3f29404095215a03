package dev.tipjar.it.programs;

import dev.tipjar.Discloses;
import dev.tipjar.Disclosure;
import dev.tipjar.Hints;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Reads pages of a file in an order that no history predicts. */
public final class Pages {

  /** The size of a page, which is one block of the cache. */
  public static final int BYTES = 4096;

  /** How many pages {@link #offsets()} picks. */
  public static final int COUNT = 40;

  /** The size of a file that holds them. */
  public static final int FILE_BYTES = 8 * COUNT * BYTES;

  private Pages() {}

  /** Offsets of distinct pages, none next to another. */
  public static long[] offsets() {
    return IntStream.of(shuffled(COUNT)).mapToLong(page -> 8L * page * BYTES).toArray();
  }

  static int[] shuffled(int count) {
    List<Integer> numbers = new ArrayList<>(IntStream.range(0, count).boxed().toList());
    Collections.shuffle(numbers, new Random(count));
    return numbers.stream().mapToInt(Integer::intValue).toArray();
  }

  /** Reads under an annotation. */
  @Discloses(files = "$0", offsets = "$1", lengths = "4096")
  public static long readDisclosed(String file, long[] offsets) throws IOException {
    return read(file, offsets);
  }

  /** Reads under a plan. */
  public static long readPlanned(String file, long[] offsets) throws IOException {
    try (Disclosure plan = Hints.open()) {
      for (long offset : offsets) {
        plan.range(file, offset, BYTES);
      }
      return read(file, offsets);
    }
  }

  static long read(String file, long[] offsets) throws IOException {
    try (FileChannel channel = FileChannel.open(Path.of(file))) {
      return read(channel, offsets);
    }
  }

  static long read(FileChannel channel, long[] offsets) throws IOException {
    long sum = 0;
    ByteBuffer page = ByteBuffer.allocate(BYTES);
    for (long offset : offsets) {
      channel.read(page.clear(), offset);
      sum = 31 * sum + page.flip().hashCode();
    }
    return sum;
  }
}
