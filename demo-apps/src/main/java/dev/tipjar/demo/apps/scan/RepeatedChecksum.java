package dev.tipjar.demo.apps.scan;

import dev.tipjar.demo.apps.Arguments;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.CRC32;

/** Reads one file from start to end several times, as an iterative job does, and prints one CRC. */
public final class RepeatedChecksum {
  private RepeatedChecksum() {}

  public static void main(String[] args) throws IOException {
    Arguments arguments = new Arguments("FILE PASSES", args);
    CRC32 crc = new CRC32();
    byte[] buffer = new byte[64 * 1024];
    for (int pass = 0; pass < arguments.count(1); pass++) {
      try (InputStream in = new FileInputStream(arguments.text(0))) {
        for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
          crc.update(buffer, 0, count);
        }
      }
    }
    System.out.println(arguments.count(1) + " passes, checksum " + crc.getValue());
  }
}
