package dev.tipjar.it.programs;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.util.zip.CRC32;

/** Reads each file named on its command line in strides, and prints one checksum. */
public final class Strider {

  /** A file of this size takes 200 reads. */
  public static final int FILE_BYTES = 8_000_000;

  private static final int STRIDE_BYTES = 40_000;

  private Strider() {}

  /** Takes file names. */
  public static void main(String[] files) throws IOException {
    System.out.println(checksum(files));
  }

  static long checksum(String... files) throws IOException {
    CRC32 checksum = new CRC32();
    byte[] buffer = new byte[3_000];
    for (String name : files) {
      try (RandomAccessFile file = new RandomAccessFile(name, "r")) {
        for (long at = 0, end = file.length(); at + buffer.length < end; at += STRIDE_BYTES) {
          file.seek(at);
          file.readFully(buffer);
          checksum.update(buffer);
        }
      }
    }
    return checksum.getValue();
  }
}
