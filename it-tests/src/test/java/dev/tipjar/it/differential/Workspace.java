package dev.tipjar.it.differential;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The files of one program: a few data files, and some series of small ones. */
final class Workspace {
  static final int STEADY_FILES = 2;
  private static final int FILES = 6;

  /** Several, because the agent keeps out of a directory once anything in it has changed. */
  private static final int SERIES = 3;

  final Path directory;
  final List<Subject> files = new ArrayList<>();

  final List<Series> series = new ArrayList<>();

  private final Dice dice;

  Workspace(Path root, long seed) {
    directory = root.resolve("seed-" + seed);
    dice = new Dice(~seed);
    for (int index = 0; index < FILES; index++) {
      files.add(new Subject(directory, index, dice));
    }
    for (int index = 0; index < SERIES; index++) {
      series.add(new Series(directory.resolve("series-" + index)));
    }
  }

  /** Writes the files, the same for each seed every time. */
  void create() throws IOException {
    Files.createDirectories(directory);
    for (Subject file : files) {
      Files.write(file.path, dice.bytes(file.sizeBytes));
      Files.createSymbolicLink(file.alias, file.path.getFileName());
    }
    for (Series one : series) {
      one.create(dice);
    }
  }

  /** A large file that is never changed or locked, so a descriptor of it may close at any time. */
  Subject steady() {
    return files.get(0);
  }

  List<Subject> changing() {
    return files.subList(STEADY_FILES, FILES);
  }
}
