package dev.tipjar.it.contract;

import static dev.tipjar.it.contract.Reading.FILES;
import static dev.tipjar.it.contract.Reading.READ_FIRST;
import static dev.tipjar.it.contract.Reading.SMALL_BYTES;
import static dev.tipjar.it.programs.Handles.descriptorsUnder;

import dev.tipjar.it.harness.Data;
import dev.tipjar.it.scenario.Outsider;
import dev.tipjar.it.scenario.Scenario;
import dev.tipjar.it.scenario.Scene;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** What becomes of files that the agent has read, in a quiet directory, and the program has not. */
public final class FilesReadAhead {
  /** The contract's two seconds, and time for the agent's timer. */
  private static final long UNUSED_MILLIS = 2_600;

  private FilesReadAhead() {}

  @Scenario(files = FILES, bytes = SMALL_BYTES)
  static void aChangeByThisJvmIsSeenAtOnce(Scene scene) throws Exception {
    Reading.firstFiles(scene);

    for (int index = READ_FIRST - 1; index <= READ_FIRST; index++) {
      Files.write(scene.file(index), Outsider.news(SMALL_BYTES));
      scene.check("file " + index + " is new", Reading.isNewAndWhole(scene.file(index)));
    }
  }

  @Scenario(files = FILES, bytes = SMALL_BYTES)
  static void aChangeThroughTheMountIsSeenAtTheFirstOpen(Scene scene) throws Exception {
    scene.outsider().start();
    Reading.firstFiles(scene);

    scene.outsider().perform(Outsider.Request.FILL, scene.file(READ_FIRST));
    scene.check("the next file is new", Reading.isNewAndWhole(scene.file(READ_FIRST)));
  }

  @Scenario(files = FILES, bytes = SMALL_BYTES)
  static void bytesFetchedAheadOfAnOpenAreDroppedAfterTwoSeconds(Scene scene) throws Exception {
    scene.outsider().start();
    Reading.firstFiles(scene);

    Reading.fillTheRest(scene, scene::fileOnServer);
    Agent.pause(UNUSED_MILLIS);
    scene.log("rewritten files that are read old", Reading.oldAmongTheRest(scene::file));
  }

  @Scenario(files = FILES, bytes = SMALL_BYTES)
  static void noDescriptorIsHeldOnceItsReadsAreDone(Scene scene) throws Exception {
    Reading.firstFiles(scene);

    scene.log("descriptors", descriptorsUnder(scene.directory()));
  }

  /** FUSE keeps a deleted file that is still open under a hidden name, and so its directory. */
  @Scenario(files = FILES, bytes = SMALL_BYTES)
  static void anotherProcessCanRemoveADirectoryThatWasReadAhead(Scene scene) throws Exception {
    scene.outsider().start();
    Reading.firstFiles(scene);

    scene.check("rm -r succeeds", scene.outsider().removes(scene.directory()));
  }

  @Scenario(files = FILES, bytes = SMALL_BYTES, setUp = LinkedStore.class)
  static void aStoreThatWasReadThroughLinksCanBeDeleted(Scene scene) throws Exception {
    Reading.firstFiles(scene);

    Path store = scene.directory().resolve(LinkedStore.NAME);
    for (File blob : store.toFile().listFiles()) {
      Files.delete(blob.toPath());
    }
    scene.attemptStep("delete the directory", () -> Files.delete(store));
  }

  /** Moves the files into a store under other names, and leaves symbolic links in their place. */
  public static final class LinkedStore implements Data.Writer {
    static final String NAME = "store";

    @Override
    public void writeInto(Path directory) throws IOException {
      String[] names = directory.toFile().list();
      Files.createDirectory(directory.resolve(NAME));
      for (String name : names) {
        Path blob = Path.of(NAME, Integer.toHexString(name.hashCode() * 0x9E3779B1));
        Files.move(directory.resolve(name), directory.resolve(blob));
        Files.createSymbolicLink(directory.resolve(name), blob);
      }
    }
  }
}
