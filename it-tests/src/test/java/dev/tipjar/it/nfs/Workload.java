package dev.tipjar.it.nfs;

import static dev.tipjar.it.nfs.Scene.require;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reading whose requests are counted, with the agent and without. */
enum Workload {
  /** Records of one file, at a fixed distance. */
  STRIDES,
  /** The small files of a directory in the order listed, each through a stream. */
  STREAMED_FILES,
  /** The same through {@code Files.readAllBytes}, which also asks for each file's size. */
  WHOLE_FILES;

  /** How many records or files it reads. */
  static final int STEPS = 150;

  /** The last of them, by when the agent has learned their order. */
  static final int LATE_STEPS = 100;

  /** The records end with their file, or so short a run would mostly count reads beyond them. */
  private static final int FIRST_RECORD =
      (int) (Contents.TABLE_BYTES / Contents.STRIDE_BYTES) - STEPS;

  /** Lets reads and closes that were begun ahead come to their end. */
  private static final long DRAINING_MILLIS = 2000;

  /**
   * What a run sent.
   *
   * @param requests from all threads, in the whole run
   * @param lateRequests from the program's own thread, in the last {@link #LATE_STEPS}
   * @param kinds of both, in words
   */
  record Cost(int requests, int lateRequests, String kinds) {
    String toLine() {
      return requests + " " + lateRequests + " " + kinds;
    }

    static Cost parse(String line) {
      String[] words = line.split(" ", 3);
      return new Cost(Integer.parseInt(words[0]), Integer.parseInt(words[1]), words[2]);
    }

    @Override
    public String toString() {
      return lateRequests + " on its thread and " + requests + " in all " + kinds;
    }
  }

  /** Has its data made in a new directory on the server. */
  void makeData(Path directory) throws IOException {
    if (this == STRIDES) {
      Scene.order(Order.MAKE_DIRECTORY, directory);
      Scene.order(
          Order.MAKE_TABLE, directory.resolve(Scene.TABLE), FIRST_RECORD, FIRST_RECORD + STEPS);
    } else {
      Scene.order(Order.MAKE_PARTS, directory, STEPS);
    }
  }

  /** Runs it on this thread, and checks every byte. */
  Cost measure(Path directory) throws IOException, InterruptedException {
    Requests.reset();
    if (this == STRIDES) {
      readRecords(directory.resolve(Scene.TABLE).toFile());
    } else {
      readFiles(directory.toFile());
    }
    Thread.sleep(DRAINING_MILLIS);
    Requests sent = Requests.sinceReset();
    return new Cost(
        Requests.sum(sent.all()), Requests.sum(sent.own()), sent.own() + " " + sent.all());
  }

  private static void readRecords(File file) throws IOException, InterruptedException {
    try (RandomAccessFile table = new RandomAccessFile(file, "r")) {
      for (int i = 0; i < STEPS; i++) {
        beginStep(i);
        require(
            Contents.readRecord(table, FIRST_RECORD + i) == Contents.OLD, "a record has changed");
      }
    }
  }

  private void readFiles(File directory) throws IOException, InterruptedException {
    File[] files = directory.listFiles();
    require(files != null && files.length == STEPS, "wrong listing of " + directory);
    for (int i = 0; i < STEPS; i++) {
      beginStep(i);
      Path file = files[i].toPath();
      Scene.requireOld(file, this == WHOLE_FILES ? Files.readAllBytes(file) : stream(files[i]));
      Thread.sleep(Scene.WORK_MILLIS);
    }
  }

  private static void beginStep(int step) throws IOException {
    if (step == STEPS - LATE_STEPS) {
      Requests.mark();
    }
  }

  private static byte[] stream(File file) throws IOException {
    try (InputStream in = new FileInputStream(file)) {
      return in.readNBytes(2 * Contents.PART_BYTES);
    }
  }
}
