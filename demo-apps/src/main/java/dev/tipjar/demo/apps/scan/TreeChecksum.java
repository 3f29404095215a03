package dev.tipjar.demo.apps.scan;

import dev.tipjar.demo.apps.Arguments;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/** Walks a tree and reads each file. The result does not depend on the order of the walk. */
public final class TreeChecksum {
  private long files;
  private long bytes;
  private long checksum;

  private TreeChecksum() {}

  public static void main(String[] args) throws IOException {
    TreeChecksum sum = new TreeChecksum();
    try (Stream<Path> tree = Files.walk(new Arguments("DIRECTORY", args).path(0))) {
      tree.filter(Files::isRegularFile).forEach(sum::add);
    }
    System.out.println(sum.files + " files, " + sum.bytes + " bytes, checksum " + sum.checksum);
  }

  private void add(Path file) {
    try {
      byte[] content = Files.readAllBytes(file);
      CRC32 crc = new CRC32();
      crc.update(content);
      files++;
      bytes += content.length;
      checksum += crc.getValue();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
