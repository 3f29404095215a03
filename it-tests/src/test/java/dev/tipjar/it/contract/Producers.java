package dev.tipjar.it.contract;

import static dev.tipjar.it.contract.Reading.FILES;
import static dev.tipjar.it.contract.Reading.READ_FIRST;
import static dev.tipjar.it.contract.Reading.SMALL_BYTES;

import dev.tipjar.it.scenario.Outsider;
import dev.tipjar.it.scenario.Scenario;
import dev.tipjar.it.scenario.Scene;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntFunction;

/**
 * The agent makes no name missing and keeps out of a producer's way. The producer is another host:
 * it writes behind the mount, and finishes each file before the program first touches it. An early
 * look by the agent would leave a missing name, an old size or old pages in the kernel.
 */
public final class Producers {
  private static final int PARTS = 120;
  private static final int INDEX_PAGES = 16_384;
  private static final int PAGE_BYTES = 4_096;

  private Producers() {}

  @Scenario(files = READ_FIRST, bytes = SMALL_BYTES)
  static void aNameThatNoListingHasShownIsNeverLookedUp(Scene scene) throws Exception {
    Reading.firstFiles(scene);

    scene.log("requests for the next number", scene.requestsFor(scene.file(READ_FIRST)));
    Files.write(scene.fileOnServer(READ_FIRST), Outsider.news(SMALL_BYTES));
    scene.attempt("it is read whole", () -> Reading.isNewAndWhole(scene.file(READ_FIRST)));
  }

  @Scenario(files = READ_FIRST, bytes = SMALL_BYTES)
  static void aDirectoryChangedInTheLastMinuteIsLeftAlone(Scene scene) throws Exception {
    Reading.firstFiles(scene);
    Path busy = newDirectoryOnServer(scene, "busy");
    IntFunction<Path> names = index -> busy.resolve("part-" + index);
    for (int index = 0; index < FILES; index++) {
      Files.write(scene.onServer(names.apply(index)), new byte[SMALL_BYTES]);
    }
    scene.log("listed", busy.toFile().list().length);
    Reading.inOrder(scene, READ_FIRST, names);
    Agent.awaitRest();

    scene.log("files touched ahead", Reading.touchedAmongTheRest(scene, names));
    Reading.fillTheRest(scene, index -> scene.onServer(names.apply(index)));
    scene.log("rewritten files that are read old", Reading.oldAmongTheRest(names));
  }

  @Scenario(files = READ_FIRST, bytes = SMALL_BYTES)
  static void aFileFinishedBeforeItsFirstOpenIsReadWhole(Scene scene) throws Exception {
    Reading.firstFiles(scene);
    Path growing = newDirectoryOnServer(scene, "growing");
    IntFunction<Path> names = index -> growing.resolve("part-" + index);
    for (int index = 0; index <= READ_FIRST; index++) {
      int size = index < READ_FIRST ? SMALL_BYTES : SMALL_BYTES / 10;
      Files.write(scene.onServer(names.apply(index)), new byte[size]);
    }
    Reading.inOrder(scene, READ_FIRST, names);
    Agent.awaitRest();

    Files.write(scene.onServer(names.apply(READ_FIRST)), Outsider.news(SMALL_BYTES));
    scene.check("it is read whole", Reading.isNewAndWhole(names.apply(READ_FIRST)));
  }

  /** A write in place leaves the directory's time as it was, so only the file's own tells. */
  @Scenario(files = FILES, bytes = SMALL_BYTES)
  static void aYoungFileInAQuietDirectoryIsNotReadAhead(Scene scene) throws Exception {
    Files.write(scene.fileOnServer(READ_FIRST), new byte[SMALL_BYTES]);
    Reading.firstFiles(scene);

    scene.check("it is not opened", !scene.requestsFor(scene.file(READ_FIRST)).contains("open"));
    scene.outsider().perform(Outsider.Request.FILL, scene.fileOnServer(READ_FIRST));
    scene.check("its next version is read", Reading.isNewAndWhole(scene.file(READ_FIRST)));
  }

  @Scenario(files = READ_FIRST, bytes = SMALL_BYTES)
  static void partsThatAreMadeOneByOneAreAllFound(Scene scene) throws Exception {
    consumeUnderBothKindsOfName(scene, false);
  }

  @Scenario(files = READ_FIRST, bytes = SMALL_BYTES)
  static void partsThatAreCompletedOneByOneAreAllReadWhole(Scene scene) throws Exception {
    consumeUnderBothKindsOfName(scene, true);
  }

  /** The order of files can foresee numbered names. Only speculation can foresee hashed ones. */
  private static void consumeUnderBothKindsOfName(Scene scene, boolean begun) throws Exception {
    Reading.firstFiles(scene, READ_FIRST, scene::file);
    for (String kind : new String[] {"hashed", "numbered"}) {
      Path directory = newDirectoryOnServer(scene, kind);
      Path onServer = scene.onServer(directory);
      String[] names = new String[PARTS];
      for (int part = 0; part < PARTS; part++) {
        names[part] =
            kind.equals("hashed") ? Long.toHexString(part * 0x9E3779B97F4A7C15L) : "part-" + part;
        if (begun) {
          Files.write(onServer.resolve(names[part]), new byte[10]);
        }
      }
      try (RandomAccessFile index = new RandomAccessFile(onServer + "/index", "rw")) {
        index.setLength((long) INDEX_PAGES * PAGE_BYTES);
      }
      consume(scene, directory, names);
    }
    scene.check("speculation is tried", Agent.hasSpeculated());
  }

  /** For each part: waits for the producer, looks the part up in an index, and reads it. */
  private static void consume(Scene scene, Path directory, String[] names) throws Exception {
    Path onServer = scene.onServer(directory);
    ExecutorService producer = Executors.newSingleThreadExecutor();
    int missing = 0;
    int cutShort = 0;
    try (RandomAccessFile index = new RandomAccessFile(directory + "/index", "r")) {
      for (String name : names) {
        Path made = onServer.resolve(name);
        producer.submit(() -> Files.write(made, new byte[100])).get();
        index.seek(Math.floorMod(name.hashCode() * 0x9E3779B1, INDEX_PAGES) * (long) PAGE_BYTES);
        index.readLong();
        try (InputStream in = new FileInputStream(directory + "/" + name)) {
          cutShort += in.readAllBytes().length == 100 ? 0 : 1;
        } catch (FileNotFoundException e) {
          missing++;
        }
      }
    } finally {
      producer.shutdown();
    }
    scene.log("missing, cut short", missing, cutShort);
  }

  /** Returns its place on the mount, where nobody can have looked for it yet. */
  private static Path newDirectoryOnServer(Scene scene, String name) throws IOException {
    Path directory = Path.of(scene.directory() + "-" + name);
    Files.createDirectory(scene.onServer(directory));
    return directory;
  }
}
