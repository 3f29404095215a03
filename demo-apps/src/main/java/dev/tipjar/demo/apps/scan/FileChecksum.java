package dev.tipjar.demo.apps.scan;

import dev.tipjar.demo.apps.Arguments;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.CRC32;

/**
 * Prints the length and CRC of one file of any size, read 64 KiB at a time unless told otherwise.
 */
public final class FileChecksum {
  private FileChecksum() {}

  public static void main(String[] args) throws IOException {
    boolean sized = args.length > 1;
    Arguments arguments = new Arguments(sized ? "FILE READ_KIB" : "FILE", args);
    CRC32 crc = new CRC32();
    long bytes = 0;
    byte[] buffer = new byte[(sized ? arguments.count(1) : 64) * 1024];
    try (InputStream in = new FileInputStream(arguments.text(0))) {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        crc.update(buffer, 0, count);
        bytes += count;
      }
    }
    System.out.println(bytes + " bytes, checksum " + crc.getValue());
  }
}
