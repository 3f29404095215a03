package dev.tipjar.it.programs;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.util.zip.CRC32;

/**
 * Reads records of a file, each chosen by the bytes of all before it, and prints their checksum.
 */
public final class HashHops {

  private HashHops() {}

  /** Takes the file and the number of reads. */
  public static void main(String[] arguments) throws IOException {
    CRC32 checksum = new CRC32();
    byte[] record = new byte[512];
    try (RandomAccessFile file = new RandomAccessFile(arguments[0], "r")) {
      long records = file.length() / record.length;
      for (int hop = Integer.parseInt(arguments[1]); hop > 0; hop--) {
        file.seek(checksum.getValue() % records * record.length);
        file.readFully(record);
        checksum.update(record);
      }
    }
    System.out.println(checksum.getValue());
  }
}
