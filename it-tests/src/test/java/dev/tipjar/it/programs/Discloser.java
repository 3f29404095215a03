package dev.tipjar.it.programs;

import dev.tipjar.Discloses;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Disclosures whose effect shows in the counters of a whole run. */
public final class Discloser {

  /** How many pages the modes that read at random use. */
  public static final int PAGES = 2_000;

  /** The size of their file. */
  public static final int FILE_BYTES = 4 * PAGES * Pages.BYTES;

  private Discloser() {}

  /** Takes a mode and a file name, and prints a checksum. */
  public static void main(String[] arguments) throws IOException {
    String file = arguments[1];
    long[] pages =
        IntStream.of(Pages.shuffled(PAGES)).mapToLong(page -> 4L * page * Pages.BYTES).toArray();
    long[] others = LongStream.of(pages).map(offset -> offset + 2 * Pages.BYTES).toArray();
    long[] few = Arrays.copyOf(pages, 10);
    System.out.println(
        switch (arguments[0]) {
          case "right" -> read(file, pages, 1, pages);
          case "wrong" -> read(file, others, 1, pages);
          case "gaps" -> read(file, pages, 1, withGaps(pages));
          case "million" -> read(file, pages, 1_000_000 / PAGES + 1, pages);
          case "endless" -> read(file, pages, Integer.MAX_VALUE, few);
          case "scan" -> scan(Path.of(file));
          case "malformed" -> Careless.read(file, few) + Careless.read(file, few);
          default -> throw new IllegalArgumentException(arguments[0]);
        });
  }

  @Discloses(files = "$0", offsets = "$1", lengths = "4096", passes = "$2")
  private static long read(String file, long[] hinted, int passes, long[] actual)
      throws IOException {
    return Pages.read(file, actual);
  }

  @Discloses(files = "$0", passes = "60")
  private static long scan(Path file) throws IOException {
    long sum = 0;
    ByteBuffer block = ByteBuffer.allocate(8192);
    try (FileChannel channel = FileChannel.open(file)) {
      for (int pass = 0; pass < 60; pass++) {
        for (long at = 0, end = channel.size(); at < end; at += block.capacity()) {
          channel.read(block.clear(), at);
          sum = 31 * sum + block.getLong(8 * pass);
        }
      }
    }
    return sum;
  }

  /** Leaves out ten pages in every fifty. */
  private static long[] withGaps(long[] pages) {
    return IntStream.range(0, pages.length)
        .filter(i -> i % 50 < 40)
        .mapToLong(i -> pages[i])
        .toArray();
  }

  /** A class of its own, since the warning comes when the class loads. */
  private static final class Careless {
    @Discloses(files = "$0", offsets = "$2", lengths = "4096")
    static long read(String file, long[] offsets) throws IOException {
      return Pages.read(file, offsets);
    }
  }
}
