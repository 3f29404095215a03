package dev.tipjar.demo.apps.scan;

import dev.tipjar.demo.apps.Arguments;
import dev.tipjar.demo.apps.Parallel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/** {@link TreeChecksum} rewritten to look up, list and read each level of the tree in parallel. */
public final class ParallelTreeChecksum {
  private final LongAdder files = new LongAdder();
  private final LongAdder bytes = new LongAdder();
  private final LongAdder checksum = new LongAdder();

  private ParallelTreeChecksum() {}

  public static void main(String[] args) throws IOException {
    ParallelTreeChecksum sum = new ParallelTreeChecksum();
    List<Path> level = List.of(new Arguments("DIRECTORY", args).path(0));
    while (!level.isEmpty()) {
      List<Path> next = new ArrayList<>();
      Parallel.map(level, sum::visit).forEach(next::addAll);
      // A file system may look up only one name of a directory at a time.
      Collections.shuffle(next, new Random(1));
      level = next;
    }
    System.out.println(sum.files + " files, " + sum.bytes + " bytes, checksum " + sum.checksum);
  }

  /** Returns the entries of a directory, or adds up a file. */
  private List<Path> visit(Path path) throws IOException {
    BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
    if (attributes.isDirectory()) {
      try (Stream<Path> entries = Files.list(path)) {
        return entries.toList();
      }
    }
    if (attributes.isRegularFile()) {
      byte[] content = Files.readAllBytes(path);
      CRC32 crc = new CRC32();
      crc.update(content);
      files.increment();
      bytes.add(content.length);
      checksum.add(crc.getValue());
    }
    return List.of();
  }
}
