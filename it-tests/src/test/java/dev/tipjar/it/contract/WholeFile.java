package dev.tipjar.it.contract;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.CRC32;

/** Takes a file and a size of read, reads the file in order, and prints its CRC. */
public final class WholeFile {
  private WholeFile() {}

  public static void main(String[] arguments) throws IOException {
    CRC32 crc = new CRC32();
    byte[] buffer = new byte[Integer.parseInt(arguments[1])];
    try (InputStream in = new FileInputStream(arguments[0])) {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        crc.update(buffer, 0, count);
      }
    }
    System.out.print(crc.getValue());
  }
}
