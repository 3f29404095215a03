package dev.tipjar.it.programs;

import static dev.tipjar.it.programs.Handles.descriptorsUnder;
import static dev.tipjar.it.programs.Handles.eventually;
import static dev.tipjar.it.scenario.Outsider.Request.OVERWRITE_AND_BACKDATE;
import static dev.tipjar.it.scenario.Outsider.Request.REPLACE;

import dev.tipjar.Disclosure;
import dev.tipjar.Hints;
import dev.tipjar.it.harness.Children;
import dev.tipjar.it.harness.Data;
import dev.tipjar.it.scenario.Scenario;
import dev.tipjar.it.scenario.Scene;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Files that the agent opens before the application does must leave no trace. */
public final class FilesAhead {

  private static final int FILES = 40;
  private static final int SMALL = 9_001;
  private static final int READ_FIRST = 10;

  private FilesAhead() {}

  @Scenario(files = FILES, bytes = SMALL)
  static void aTreeCanBeDeletedRightAfterPartOfItWasRead(Scene scene) throws Exception {
    readTheFirst(scene);
    for (int step = 0; step < FILES; step++) {
      Files.delete(scene.file((READ_FIRST + step) % FILES));
    }
    checkNothingIsLeft(scene);
    Files.delete(scene.directory());
  }

  @Scenario(files = FILES, bytes = SMALL)
  static void theSameThroughJavaIoFile(Scene scene) throws Exception {
    readTheFirst(scene);
    for (int step = 0; step < FILES; step++) {
      File file = scene.file((READ_FIRST + step) % FILES).toFile();
      if (!file.delete()) {
        scene.check(file + " is deleted", false);
      }
    }
    checkNothingIsLeft(scene);
    scene.check("the directory is deleted", scene.directory().toFile().delete());
  }

  @Scenario(files = 600, bytes = 100)
  static void aChildFindsNoneOpenThoughManyAreStillDisclosed(Scene scene) throws Exception {
    try (Disclosure plan = Hints.open()) {
      for (int index = 0; index < scene.fileCount(); index++) {
        plan.file(scene.file(index));
      }
      readTheFirst(scene);
      Process child = new ProcessBuilder("true").start();
      Thread.sleep(20);
      scene.check("none is open", descriptorsUnder(scene.directory()) == 0);
      scene.log("exit", child.waitFor());
      Children.outwaitPause();
    }
  }

  @Scenario(files = FILES, bytes = SMALL)
  static void anAbandonedScanLeavesNoDescriptor(Scene scene) throws Exception {
    readTheFirst(scene);
    scene.check("all are closed", eventually(() -> descriptorsUnder(scene.directory()) == 0));
  }

  @Scenario(files = 20, bytes = 60_001)
  static void aFileChangedAfterItWasReadAheadIsSeenAtItsOpen(Scene scene) throws Exception {
    readTheFirst(scene);
    Thread.sleep(100);
    scene.outsider().perform(OVERWRITE_AND_BACKDATE, scene.file(READ_FIRST));
    scene.outsider().perform(REPLACE, scene.file(READ_FIRST + 1));
    Files.write(scene.file(READ_FIRST + 2), scene.original(0));
    Files.delete(scene.file(READ_FIRST + 3));
    for (int index = READ_FIRST; index < scene.fileCount(); index++) {
      Path file = scene.file(index);
      scene.attempt("file " + index, () -> Files.readAllBytes(file));
    }
  }

  @Scenario(files = 20, bytes = SMALL, setUp = Oddities.class)
  static void oddEntriesAheadAreLeftForTheApplication(Scene scene) throws Exception {
    // The writer waits in open until somebody opens the other end.
    String fifo = scene.file(READ_FIRST + 1).toString();
    Process writer = new ProcessBuilder("sh", "-c", "echo hello > \"$0\"", fifo).start();
    Children.outwaitPause();
    try {
      readTheFirst(scene);
      Thread.sleep(100);
      scene.check("nobody has opened the FIFO", writer.isAlive());
      for (int index = READ_FIRST; index < scene.fileCount(); index++) {
        Path file = scene.file(index);
        if (writer.isAlive() || index != READ_FIRST + 1) {
          scene.attempt("file " + index, () -> Files.readAllBytes(file));
        }
      }
    } finally {
      writer.destroy();
    }
  }

  /**
   * FUSE and NFS keep a deleted file that is still open, under a hidden name. FUSE hears of a close
   * in the background, so the name can outlast even a descriptor that was closed in time.
   */
  private static void checkNothingIsLeft(Scene scene) throws Exception {
    scene.check("none is open", descriptorsUnder(scene.directory()) == 0);
    scene.check("none is left", eventually(() -> scene.directory().toFile().list().length == 0));
  }

  private static void readTheFirst(Scene scene) throws IOException {
    try (Stream<Path> listing = Files.list(scene.directory())) {
      scene.log("listed", listing.count());
    }
    for (int index = 0; index < READ_FIRST; index++) {
      scene.readIntact(index);
    }
  }

  /** Puts a FIFO, a directory and a dangling link among the files. */
  public static final class Oddities implements Data.Writer {
    @Override
    public void writeInto(Path directory) throws IOException, InterruptedException {
      for (String name : List.of("011", "013", "015")) {
        Files.delete(directory.resolve(name));
      }
      Handles.runToEnd("mkfifo", directory.resolve("011").toString());
      Files.createDirectory(directory.resolve("013"));
      Files.createSymbolicLink(directory.resolve("015"), Path.of("nowhere"));
    }
  }
}
