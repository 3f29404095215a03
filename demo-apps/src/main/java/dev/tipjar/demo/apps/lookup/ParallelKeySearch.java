package dev.tipjar.demo.apps.lookup;

import dev.tipjar.demo.apps.Arguments;
import dev.tipjar.demo.apps.Channels;
import dev.tipjar.demo.apps.Parallel;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.OptionalLong;

/** {@link KeySearch} rewritten to search for many keys at once. */
public final class ParallelKeySearch {
  private ParallelKeySearch() {}

  public static void main(String[] args) throws IOException {
    Arguments arguments = new Arguments("TABLE KEY_LIST COUNT", args);
    List<String> keys = arguments.lines(1, arguments.count(2));
    try (FileChannel table = FileChannel.open(arguments.path(0))) {
      long entries = table.size() / KeySearch.ENTRY_BYTES;
      LongSummaryStatistics found =
          Parallel.map(keys, key -> valueOf(table, entries, Long.parseLong(key))).stream()
              .flatMapToLong(OptionalLong::stream)
              .summaryStatistics();
      System.out.println(
          found.getCount() + " of " + keys.size() + " keys found, total " + found.getSum());
    }
  }

  private static OptionalLong valueOf(FileChannel table, long entries, long key)
      throws IOException {
    ByteBuffer entry = ByteBuffer.allocate(KeySearch.ENTRY_BYTES);
    long low = 0;
    long high = entries - 1;
    while (low <= high) {
      long middle = (low + high) >>> 1;
      long candidate = Channels.readFully(table, entry, middle * KeySearch.ENTRY_BYTES).getLong();
      if (candidate < key) {
        low = middle + 1;
      } else if (candidate > key) {
        high = middle - 1;
      } else {
        return OptionalLong.of(entry.getLong());
      }
    }
    return OptionalLong.empty();
  }
}
