package dev.tipjar.it.differential;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Runs the programs of a range of seeds in one JVM, and prints their transcripts in order. */
public final class Programs {
  /** They mostly wait: for the mount, and for the contract's second. */
  private static final int AT_ONCE = 12;

  private Programs() {}

  /** Takes the components of {@link Surroundings}, the first seed and the number of seeds. */
  public static void main(String[] arguments) throws Exception {
    long first = Long.parseLong(arguments[3]);
    ExecutorService pool = Executors.newFixedThreadPool(AT_ONCE);
    try (Neighbour neighbour = new Neighbour()) {
      Surroundings surroundings =
          new Surroundings(
              Path.of(arguments[0]),
              Path.of(arguments[1]),
              Surroundings.PagesKept.valueOf(arguments[2]),
              neighbour);
      List<Callable<List<String>>> programs = new ArrayList<>();
      for (long seed = first; seed < first + Long.parseLong(arguments[4]); seed++) {
        programs.add(new Program(seed, surroundings)::run);
      }
      for (Future<List<String>> transcript : pool.invokeAll(programs)) {
        System.out.println(String.join("\n", transcript.get()));
      }
    } finally {
      pool.shutdown();
    }
  }
}
