package dev.tipjar.it.soak;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * Reads, writes and changes options for a time. It prints its figures, and exits with 0 if sound.
 */
public final class Soak {

  private static final int SAMPLES = 120;
  private static final int READERS_OF_LARGE_FILES = 3;
  private static final int SECONDS_TO_REST = 30;

  /** The agent's chores keep a few alive. */
  private static final int WORKERS_AT_REST = 4;

  private Soak() {}

  /** Takes a directory that {@link Layout#create} has filled, the seconds, and a seed. */
  public static void main(String[] arguments) throws Exception {
    Layout layout = new Layout(Path.of(arguments[0]));
    long millis = 1000 * Long.parseLong(arguments[1]);
    Random seeds = new Random(Long.parseLong(arguments[2]));
    Path ledgerFile = Path.of("ledger");
    Tally tally = new Tally();
    Ledger ledger = new Ledger(ledgerFile);
    Process outsider = Outsider.start(layout, ledgerFile, seeds.nextLong());
    Crew crew = start(layout, ledger, tally, seeds);

    Map<Gauge, List<Long>> samples = new EnumMap<>(Gauge.class);
    long start = System.currentTimeMillis();
    int taken = 0;
    while (taken < SAMPLES
        && crew.worksFor(start + millis * ++taken / SAMPLES - System.currentTimeMillis())) {
      for (Gauge gauge : Gauge.values()) {
        samples.computeIfAbsent(gauge, key -> new ArrayList<>()).add(gauge.sample());
      }
    }

    boolean sound = crew.stop();
    outsider.getOutputStream().close();
    sound &= outsider.waitFor() == 0;
    tally.print();
    System.exit(sound && areFlat(samples) && comesToRest(layout.root()) ? 0 : 1);
  }

  private static Crew start(Layout layout, Ledger ledger, Tally tally, Random seeds) {
    Crew crew = new Crew();
    for (int i = 0; i <= READERS_OF_LARGE_FILES; i++) {
      Readers readers = new Readers(layout, ledger, tally, new Random(seeds.nextLong()));
      crew.repeat("reader-" + i, i == 0 ? readers::readSmallFiles : readers::readLargeFile);
    }
    Writer writer = new Writer(layout, ledger, tally, new Random(seeds.nextLong()), true);
    crew.repeat("writer", writer::round);
    crew.repeat("operator", new Operator(tally, new Random(seeds.nextLong()))::round);
    return crew;
  }

  private static boolean areFlat(Map<Gauge, List<Long>> samples) {
    System.out.printf("%n%33s%24s%24s%n", "first third", "second third", "last third");
    samples.forEach((gauge, values) -> System.out.println(gauge.describe(values)));
    return samples.entrySet().stream().allMatch(entry -> entry.getKey().isFlat(entry.getValue()));
  }

  /** With the readers gone, the agent must close what it opened ahead, and end its workers. */
  private static boolean comesToRest(Path root) throws IOException, InterruptedException {
    List<File> open = new ArrayList<>();
    for (int second = 0; second < SECONDS_TO_REST; second++) {
      open.clear();
      for (File descriptor : new File("/proc/self/fd").listFiles()) {
        open.add(descriptor.getCanonicalFile());
      }
      open.removeIf(file -> !file.toPath().startsWith(root));
      if (open.isEmpty() && Gauge.WORKERS.sample() <= WORKERS_AT_REST) {
        return true;
      }
      Thread.sleep(1000);
    }
    System.err.println(Gauge.WORKERS.sample() + " workers remain, and these files: " + open);
    return false;
  }
}
