package dev.tipjar.it.contract;

import dev.tipjar.it.scenario.Outsider;
import dev.tipjar.it.scenario.Scene;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Ways of reading that set the agent to work, and that fail the scenario if they do not. */
final class Reading {
  /** How many files a scenario has, if it reads them in order. */
  static final int FILES = 60;

  /** How many of them it reads before the change. */
  static final int READ_FIRST = 30;

  static final int SMALL_BYTES = 8_000;

  /** Too far for the kernel's readahead to reach from one record to the next. */
  static final int STRIDE_BYTES = 256 * 1024;

  /** So many slow reads start the engine. */
  private static final int READS_TO_LOAD = 8;

  private Reading() {}

  /** Reads the scenario's first files in order, and leaves the agent at rest ahead of them. */
  static void firstFiles(Scene scene) throws Exception {
    firstFiles(scene, READ_FIRST, scene::file);
    Agent.awaitRest();
  }

  /** Reads files in order. The agent may still be busy with the next ones afterwards. */
  static void firstFiles(Scene scene, int count, IntFunction<Path> names) throws Exception {
    Agent.Counter openedAhead = Agent.watch("filesOpenedAhead");
    inOrder(scene, count, names);
    scene.check("files are opened ahead", openedAhead.rises());
  }

  /** The same where no file should be opened ahead. */
  static void inOrder(Scene scene, int count, IntFunction<Path> names) throws Exception {
    for (int index = 0; index < count; index++) {
      Files.readAllBytes(names.apply(index));
      betweenReads(scene, index);
    }
  }

  /** Reads a file's first records, a stride apart, and leaves the agent at rest ahead of them. */
  static void firstRecords(Scene scene, RandomAccessFile file, int count) throws Exception {
    Agent.Counter prefetches = Agent.watch("prefetches");
    for (int index = 0; index < count; index++) {
      isNew(file, index * (long) STRIDE_BYTES);
      betweenReads(scene, index);
      if (index == READS_TO_LOAD + 1) {
        // A worker hands the engine a file that was open before it loaded.
        scene.check("the engine takes the file on", Agent.takesOnAFile());
      }
    }
    scene.check("records are fetched ahead", prefetches.rises());
    Agent.awaitRest();
  }

  /** Reads a record, and says whether it has been filled with news. */
  static boolean isNew(RandomAccessFile file, long offset) throws IOException {
    byte[] record = new byte[1_000];
    file.seek(offset);
    file.readFully(record);
    return newBytesIn(record) == record.length;
  }

  /** Reads a file, and says whether it is a small one's length of news and nothing else. */
  static boolean isNewAndWhole(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    return bytes.length == SMALL_BYTES && newBytesIn(bytes) == SMALL_BYTES;
  }

  /** How many of the files that follow the first ones are read as anything but news. */
  static int oldAmongTheRest(IntFunction<Path> names) throws IOException {
    int old = 0;
    for (int index = READ_FIRST; index < FILES; index++) {
      old += isNewAndWhole(names.apply(index)) ? 0 : 1;
    }
    return old;
  }

  /** Has the outsider fill the files that follow the first ones. */
  static void fillTheRest(Scene scene, IntFunction<Path> names) throws IOException {
    for (int index = READ_FIRST; index < FILES; index++) {
      scene.outsider().perform(Outsider.Request.FILL, names.apply(index));
    }
  }

  /** How many of the files that follow the first ones the device has been asked about. */
  static int touchedAmongTheRest(Scene scene, IntFunction<Path> names) throws IOException {
    int touched = 0;
    for (int index = READ_FIRST; index < FILES; index++) {
      touched += scene.requestsFor(names.apply(index)).isEmpty() ? 0 : 1;
    }
    return touched;
  }

  private static long newBytesIn(byte[] bytes) {
    return IntStream.range(0, bytes.length).filter(at -> bytes[at] == Outsider.NEWS).count();
  }

  /** The pause lets the agent get ahead however busy the processors are. */
  private static void betweenReads(Scene scene, int index) throws Exception {
    if (index == READS_TO_LOAD) {
      scene.check("the engine loads", Agent.loads());
    }
    Agent.pause(10);
  }
}
