package dev.tipjar.demo.apps.scan;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tipjar.demo.apps.Arguments;
import dev.tipjar.demo.apps.Channels;
import dev.tipjar.demo.apps.Parallel;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * {@link LogSummary} and {@link NewestFirst} rewritten to read large chunks on many threads. The
 * lines are still taken one by one, in the original's order.
 */
public final class ParallelLogSummary {
  private static final int CHUNK_BYTES = 512 * 1024;
  private static final int CHUNKS_AHEAD = 16;
  private static final int LONGEST_LINE_BYTES = 4096;

  private ParallelLogSummary() {}

  public static void main(String[] args) throws IOException {
    Arguments arguments = new Arguments("forwards|backwards LOG", args);
    boolean backwards = arguments.is(0, "backwards");
    LogTotals totals = new LogTotals();
    try (FileChannel log = FileChannel.open(arguments.path(1))) {
      long size = log.size();
      Parallel.inOrder(
          ordered(Parallel.chunks(size, CHUNK_BYTES), backwards),
          CHUNKS_AHEAD,
          start -> linesStartingIn(log, start, size),
          text -> {
            for (String line : ordered(text.lines().toList(), backwards)) {
              totals.add(line);
            }
          });
    }
    System.out.println(totals);
  }

  private static String linesStartingIn(FileChannel log, long start, long size) throws IOException {
    long from = Math.max(0, start - 1);
    long end = start + CHUNK_BYTES;
    int length = (int) (Math.min(size, end + LONGEST_LINE_BYTES) - from);
    byte[] bytes = Channels.read(log, from, length).array();
    int first = start == 0 ? 0 : afterLineEnd(bytes, 0);
    int last = end >= size ? length : afterLineEnd(bytes, (int) (end - 1 - from));
    if (last == length && from + length < size) {
      throw new IOException(
          "the line at " + end + " is over " + LONGEST_LINE_BYTES + " bytes long");
    }
    return new String(bytes, first, last - first, UTF_8);
  }

  private static int afterLineEnd(byte[] bytes, int from) {
    for (int at = from; at < bytes.length; at++) {
      if (bytes[at] == '\n') {
        return at + 1;
      }
    }
    return bytes.length;
  }

  private static <T> List<T> ordered(List<T> items, boolean backwards) {
    List<T> copy = new ArrayList<>(items);
    if (backwards) {
      Collections.reverse(copy);
    }
    return copy;
  }
}
