package dev.tipjar.it.nfs;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.Arrays;

/** What the files hold. Every piece names its place and its version, so each read is checked. */
final class Contents {
  /** The version that a file is made with. */
  static final int OLD = 0;

  /** The version that another host writes later. */
  static final int NEW = 1;

  /** The size of a small file. */
  static final int PART_BYTES = 12_000;

  /** The distance between records, which is too far for the kernel's readahead. */
  static final long STRIDE_BYTES = 256 << 10;

  /** The size of a file of records, which is mostly a hole and too large to fetch whole. */
  static final long TABLE_BYTES = 4L << 30;

  /** A whole page, so that a writer need not read it first. */
  static final int RECORD_BYTES = 4096;

  private Contents() {}

  static String partName(int index) {
    return "part-" + (1000 + index);
  }

  /** The bytes of a small file. */
  static byte[] part(Path file, int version, int size) {
    return repeated(file.getFileName() + " v" + version + "\n", size);
  }

  static void writeRecord(RandomAccessFile table, int index, int version) throws IOException {
    table.seek(index * STRIDE_BYTES);
    table.write(record(index, version));
  }

  /** Reads a record and returns its version. Any other bytes fail the check. */
  static int readRecord(RandomAccessFile table, int index) throws IOException {
    byte[] bytes = new byte[RECORD_BYTES];
    table.seek(index * STRIDE_BYTES);
    table.readFully(bytes);
    for (int version = OLD; version <= NEW; version++) {
      if (Arrays.equals(bytes, record(index, version))) {
        return version;
      }
    }
    throw new AssertionError("record " + index + " holds bytes that nobody wrote there");
  }

  private static byte[] record(int index, int version) {
    return repeated("record " + index + " v" + version + "\n", RECORD_BYTES);
  }

  private static byte[] repeated(String text, int size) {
    return Arrays.copyOf(text.repeat(size / text.length() + 1).getBytes(US_ASCII), size);
  }
}
