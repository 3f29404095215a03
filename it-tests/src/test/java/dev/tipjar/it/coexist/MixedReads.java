package dev.tipjar.it.coexist;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.Random;
import java.util.zip.CRC32;

/** Reads a directory in a way for each hint source, and prints one checksum. */
public final class MixedReads {

  static final String TABLE = "table";
  static final int TABLE_BYTES = 16_000_000;
  static final String SMALL = "small";
  static final int LOOK_UPS = 200;

  static final int RECORD_BYTES = 5_000;

  private final CRC32 checksum = new CRC32();

  private MixedReads() {}

  /** Takes the directory. */
  public static void main(String[] arguments) throws IOException {
    System.out.println(checksum(arguments[0]));
  }

  static long checksum(String directory) throws IOException {
    MixedReads reads = new MixedReads();
    File table = new File(directory, TABLE);
    reads.strides(table);
    reads.lookUps(
        table,
        new Random(1).longs(LOOK_UPS, TABLE_BYTES / 2, TABLE_BYTES - RECORD_BYTES).toArray());
    reads.smallFiles(new File(directory, SMALL));
    return reads.checksum.getValue();
  }

  private void strides(File table) throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(table, "r")) {
      for (long at = 0; at < file.length() / 2; at += 80_000) {
        file.seek(at);
        checksum.update(file.readInt());
        checksum.update(file.readLine().length());
        checksum.update((int) file.getFilePointer());
      }
    }
  }

  private void lookUps(File table, long[] offsets) throws IOException {
    try (FileChannel channel = FileChannel.open(table.toPath())) {
      for (long offset : offsets) {
        ByteBuffer record = ByteBuffer.allocate(RECORD_BYTES);
        if (channel.read(record, offset) < 0) {
          throw new IOException("no record at " + offset);
        }
        checksum.update(record.flip());
      }
    }
  }

  private void smallFiles(File directory) throws IOException {
    File[] files = directory.listFiles();
    Arrays.sort(files);
    for (File file : files) {
      try (FileInputStream in = new FileInputStream(file)) {
        checksum.update(in.readAllBytes());
      }
    }
  }
}
