package dev.tipjar.demo.apps.steady;

import dev.tipjar.demo.apps.Arguments;
import dev.tipjar.demo.apps.Channels;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;

/** Reads random pages of 4 KiB: by position from a channel, or by seek and read. */
public final class PageReads {
  private static final int PAGE_BYTES = 4096;
  private static final int READS_IN_PASS = 256;

  private PageReads() {}

  public static void main(String[] args) throws IOException {
    Arguments arguments = new Arguments("positional|seek FILE MILLISECONDS", args);
    Path file = arguments.path(1);
    int millis = arguments.count(2);
    long pages = Files.size(file) / PAGE_BYTES;
    long[] offsets =
        new Random(1).longs(READS_IN_PASS, 0, pages).map(page -> page * PAGE_BYTES).toArray();
    long checksum =
        arguments.is(0, "seek")
            ? seeking(file, offsets, millis)
            : positional(file, offsets, millis);
    System.out.println(offsets.length + " pages, checksum " + checksum);
  }

  private static long positional(Path file, long[] offsets, int millis) throws IOException {
    ByteBuffer page = ByteBuffer.allocateDirect(PAGE_BYTES);
    try (FileChannel channel = FileChannel.open(file)) {
      SteadyState.Pass pass =
          () -> {
            long sum = 0;
            for (long offset : offsets) {
              sum += Channels.readFully(channel, page, offset).getLong(PAGE_BYTES - Long.BYTES);
            }
            return sum;
          };
      return SteadyState.measure(pass, offsets.length, millis);
    }
  }

  private static long seeking(Path file, long[] offsets, int millis) throws IOException {
    ByteBuffer page = ByteBuffer.allocate(PAGE_BYTES);
    try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
      SteadyState.Pass pass =
          () -> {
            long sum = 0;
            for (long offset : offsets) {
              in.seek(offset);
              in.readFully(page.array());
              sum += page.getLong(PAGE_BYTES - Long.BYTES);
            }
            return sum;
          };
      return SteadyState.measure(pass, offsets.length, millis);
    }
  }
}
