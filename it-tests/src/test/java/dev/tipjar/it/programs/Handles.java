package dev.tipjar.it.programs;

import dev.tipjar.it.scenario.Scene;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Small things that many scenarios do. */
public final class Handles {

  private static final int STEADY_LOOKS = 4;

  private Handles() {}

  static FileInputStream cachedStream(Scene scene) throws Exception {
    return scene.cached(new FileInputStream(scene.file().toFile()));
  }

  static RandomAccessFile cachedFile(Scene scene) throws Exception {
    return scene.cached(new RandomAccessFile(scene.file().toFile(), "r"));
  }

  static FileChannel cachedChannel(Scene scene) throws Exception {
    return scene.cached(FileChannel.open(scene.file()));
  }

  /** How many of this process's descriptors lead to a file, or to anything in a directory. */
  public static int descriptorsUnder(Path place) {
    int count = 0;
    for (File descriptor : new File("/proc/self/fd").listFiles()) {
      try {
        count += Files.readSymbolicLink(descriptor.toPath()).startsWith(place) ? 1 : 0;
      } catch (IOException closedMeanwhile) {
        continue;
      }
    }
    return count;
  }

  /**
   * Collects garbage until a condition has held several times in a row. Once would not do: the
   * agent opens and closes files in the background, so a count can pass through its final value on
   * the way. The limit of ten seconds only ends a failure.
   */
  static boolean eventually(Callable<Boolean> condition) throws Exception {
    int inARow = 0;
    for (int round = 0; round < 200; round++) {
      inARow = condition.call() ? inARow + 1 : 0;
      if (inARow == STEADY_LOOKS) {
        return true;
      }
      if (inARow == 0) {
        System.gc();
      }
      Thread.sleep(50);
    }
    return false;
  }

  static <T> List<T> inThreads(int count, Callable<T> task) throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(count);
    try {
      List<T> results = new ArrayList<>();
      for (Future<T> result : threads.invokeAll(Collections.nCopies(count, task))) {
        results.add(result.get());
      }
      return results;
    } finally {
      threads.shutdown();
    }
  }

  static void runToEnd(String... command) throws IOException, InterruptedException {
    int exitCode = new ProcessBuilder(command).inheritIO().start().waitFor();
    if (exitCode != 0) {
      throw new IOException(List.of(command) + " exited with " + exitCode);
    }
  }
}
