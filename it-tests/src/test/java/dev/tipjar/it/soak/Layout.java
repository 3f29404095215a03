package dev.tipjar.it.soak;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.random.RandomGenerator;

/** The files of a soak, by number: a few large ones, then many small ones. */
record Layout(Path root) {

  static final int LARGE_FILES = 10;

  /** The rest are never written, and lie apart: the agent opens ahead only in a quiet directory. */
  static final int CHANGING_FILES = LARGE_FILES + 200;

  static final int FILES = CHANGING_FILES + 200;

  private static final int LARGE_BYTES = 6_000_000;
  private static final int SMALL_BYTES = 20_000;

  static int firstSize(int file) {
    return file < LARGE_FILES ? LARGE_BYTES : SMALL_BYTES;
  }

  static int randomSize(int file, RandomGenerator random) {
    return random.nextInt(firstSize(file) / 2, firstSize(file));
  }

  Path path(int file) {
    String directory = file < LARGE_FILES ? "large/" : file < CHANGING_FILES ? "small/" : "quiet/";
    return root.resolve(directory + (1000 + file));
  }

  /** Writes version 0 of each. */
  void create() throws IOException {
    for (int file = 0; file < FILES; file++) {
      byte[] bytes = new byte[firstSize(file)];
      Contents.fill(bytes, file, 0, 0);
      Files.createDirectories(path(file).getParent());
      Files.write(path(file), bytes);
    }
  }
}
