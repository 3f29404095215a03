package dev.tipjar.demo.apps.scan;

import dev.tipjar.demo.apps.Arguments;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.CRC32;

/** Prints the length and CRC of one file of any size. */
public final class FileChecksum {
  private FileChecksum() {}

  public static void main(String[] args) throws IOException {
    CRC32 crc = new CRC32();
    long bytes = 0;
    byte[] buffer = new byte[64 * 1024];
    try (InputStream in = new FileInputStream(new Arguments("FILE", args).text(0))) {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        crc.update(buffer, 0, count);
        bytes += count;
      }
    }
    System.out.println(bytes + " bytes, checksum " + crc.getValue());
  }
}
