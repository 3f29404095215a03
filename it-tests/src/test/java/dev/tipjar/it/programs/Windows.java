package dev.tipjar.it.programs;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.zip.CRC32;

/** Takes a file, a length and a step. Reads that length at each step, and prints a CRC. */
public final class Windows {
  private Windows() {}

  public static void main(String[] arguments) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(Integer.parseInt(arguments[1]));
    int step = Integer.parseInt(arguments[2]);
    CRC32 crc = new CRC32();
    try (FileChannel channel = FileChannel.open(Path.of(arguments[0]))) {
      for (long at = 0; channel.read(buffer.clear(), at) > 0; at += step) {
        crc.update(buffer.flip());
      }
    }
    System.out.print(crc.getValue());
  }
}
