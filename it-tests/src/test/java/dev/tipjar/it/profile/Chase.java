package dev.tipjar.it.profile;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.util.zip.CRC32;

/** Reads records of a file, each at a place that all the bytes read so far decide. */
public final class Chase {
  static final int HOPS = 200;
  static final int RECORD_BYTES = 4096;

  private Chase() {}

  public static void main(String[] args) throws IOException {
    CRC32 crc = new CRC32();
    byte[] record = new byte[RECORD_BYTES];
    try (RandomAccessFile file = new RandomAccessFile(args[0], "r")) {
      long records = file.length() / RECORD_BYTES;
      for (int hop = 0; hop < HOPS; hop++) {
        file.seek((crc.getValue() + 99) % records * RECORD_BYTES);
        file.readFully(record);
        crc.update(record);
      }
    }
    System.out.println(crc.getValue());
  }
}
