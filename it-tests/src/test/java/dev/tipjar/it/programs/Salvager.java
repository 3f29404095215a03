package dev.tipjar.it.programs;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.util.zip.CRC32;

/**
 * Reads records up to an offset, a few bytes at a time and then in bulk, and goes on after errors.
 */
public final class Salvager {

  /** The distance between records. */
  public static final int STRIDE_BYTES = 40_000;

  private Salvager() {}

  /** Takes a file and the offset to stop at. */
  public static void main(String[] arguments) throws IOException {
    CRC32 checksum = new CRC32();
    byte[] body = new byte[3_000];
    try (RandomAccessFile file = new RandomAccessFile(arguments[0], "r")) {
      for (long at = 0; at < Long.parseLong(arguments[1]); at += STRIDE_BYTES) {
        try {
          file.seek(at);
          for (int i = 0; i < 20; i++) {
            checksum.update(file.read());
          }
          file.readFully(body);
          checksum.update(body);
        } catch (IOException e) {
          System.out.println(e + " at " + file.getFilePointer());
        }
      }
    }
    System.out.println(checksum.getValue());
  }
}
