package dev.tipjar.it.real;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/** Copies and compares directory trees. */
final class Trees {

  private Trees() {}

  /** The names of the regular files, relative to the root and sorted. */
  static List<Path> files(Path root) throws IOException {
    try (Stream<Path> tree = Files.walk(root)) {
      return tree.filter(Files::isRegularFile).map(root::relativize).sorted().toList();
    }
  }

  static void copy(Path from, Path to) throws IOException {
    for (Path name : files(from)) {
      Files.createDirectories(to.resolve(name).getParent());
      Files.copy(from.resolve(name), to.resolve(name));
    }
  }

  static Map<Path, Long> checksums(Path root) throws IOException {
    Map<Path, Long> checksums = new TreeMap<>();
    for (Path name : files(root)) {
      CRC32 checksum = new CRC32();
      checksum.update(Files.readAllBytes(root.resolve(name)));
      checksums.put(name, checksum.getValue());
    }
    return checksums;
  }
}
