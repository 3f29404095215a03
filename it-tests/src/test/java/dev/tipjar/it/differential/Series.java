package dev.tipjar.it.differential;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** A directory of small numbered files. */
final class Series {
  private final Path directory;

  /** How many have been made. */
  int size = 14;

  Series(Path directory) {
    this.directory = directory;
  }

  void create(Dice dice) throws IOException {
    Files.createDirectories(directory);
    for (int number = 0; number < size; number++) {
      Files.write(part(number), dice.bytes(dice.upToBits(14)));
    }
  }

  Path part(int number) {
    return directory.resolve("part-" + number);
  }

  /**
   * Leaves out the hidden names under which FUSE keeps a deleted file until it hears of the close.
   */
  long countListed() {
    return Stream.of(directory.toFile().list()).filter(name -> !name.startsWith(".")).count();
  }

  @Override
  public String toString() {
    return directory.getFileName().toString();
  }
}
