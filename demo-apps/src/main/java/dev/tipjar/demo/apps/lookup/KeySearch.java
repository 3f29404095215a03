package dev.tipjar.demo.apps.lookup;

import dev.tipjar.demo.apps.Arguments;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.util.List;

/** Looks up a list of keys by binary search in a file of entries sorted by key. */
public final class KeySearch {
  /** An entry is a key, a value that is not negative, and padding. */
  public static final int ENTRY_BYTES = 64;

  private static final long ABSENT = -1;

  private final RandomAccessFile table;
  private final long entries;
  private final ByteBuffer entry = ByteBuffer.allocate(ENTRY_BYTES);

  private KeySearch(RandomAccessFile table) throws IOException {
    this.table = table;
    this.entries = table.length() / ENTRY_BYTES;
  }

  public static void main(String[] args) throws IOException {
    Arguments arguments = new Arguments("TABLE KEY_LIST COUNT", args);
    List<Long> keys = arguments.lines(1, arguments.count(2)).stream().map(Long::valueOf).toList();
    int found = 0;
    long total = 0;
    try (RandomAccessFile table = new RandomAccessFile(arguments.text(0), "r")) {
      KeySearch search = new KeySearch(table);
      for (long key : keys) {
        long value = search.valueOf(key);
        if (value != ABSENT) {
          found++;
          total += value;
        }
      }
    }
    System.out.println(found + " of " + keys.size() + " keys found, total " + total);
  }

  private long valueOf(long key) throws IOException {
    long low = 0;
    long high = entries - 1;
    while (low <= high) {
      long middle = (low + high) >>> 1;
      table.seek(middle * ENTRY_BYTES);
      table.readFully(entry.array());
      long candidate = entry.getLong(0);
      if (candidate < key) {
        low = middle + 1;
      } else if (candidate > key) {
        high = middle - 1;
      } else {
        return entry.getLong(Long.BYTES);
      }
    }
    return ABSENT;
  }
}
