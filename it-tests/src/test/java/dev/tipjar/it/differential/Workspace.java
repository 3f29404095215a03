package dev.tipjar.it.differential;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The files of one program: a few data files, and a directory of small numbered ones. */
final class Workspace {
  static final int STEADY_FILES = 2;
  private static final int FILES = 6;
  private static final int FIRST_PARTS = 16;

  final Path directory;
  final List<Subject> files = new ArrayList<>();

  /** How many numbered files have been made. */
  int parts = FIRST_PARTS;

  private final Dice dice;

  Workspace(Path root, long seed) {
    directory = root.resolve("seed-" + seed);
    dice = new Dice(~seed);
    for (int index = 0; index < FILES; index++) {
      files.add(new Subject(directory, index, dice));
    }
  }

  /** Writes the files, the same for each seed every time. */
  void create() throws IOException {
    Files.createDirectories(part(0).getParent());
    for (Subject file : files) {
      Files.write(file.path, dice.bytes(file.sizeBytes));
      Files.createSymbolicLink(file.alias, file.path.getFileName());
    }
    for (int number = 0; number < parts; number++) {
      Files.write(part(number), dice.bytes(dice.upToBits(14)));
    }
  }

  Path part(int number) {
    return directory.resolve("parts/part-" + number);
  }

  /** A large file that is never changed or locked, so a descriptor of it may close at any time. */
  Subject steady() {
    return files.get(0);
  }

  List<Subject> changing() {
    return files.subList(STEADY_FILES, FILES);
  }
}
