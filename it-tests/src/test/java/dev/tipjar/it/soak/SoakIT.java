package dev.tipjar.it.soak;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.it.harness.Data;
import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import dev.tipjar.it.harness.Run;
import dev.tipjar.it.harness.Stats;
import java.io.RandomAccessFile;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Runs {@link Soak}. The properties {@code soak.minutes} and {@code soak.seed} steer it. */
@Tag("soak")
class SoakIT {

  /** What shows that the agent was at work. */
  private static final List<String> COUNTERS =
      List.of("hits", "servedBytes", "prefetchedBytes", "bulkBytes", "filesOpenedAhead");

  /** Two JVMs at once. One mount keeps pages, and on the other only the JVM's cache can help. */
  @Test
  void noByteIsWrongAndNothingGrows() throws Exception {
    Duration time = Duration.ofMinutes(Long.getLong("soak.minutes", 10));
    long seed = Long.getLong("soak.seed", new Random().nextInt(1_000_000));
    List<String> mounts = seed % 2 == 0 ? List.of("nas", "object") : List.of("object", "nas");
    FutureTask<Run> other = new FutureTask<>(() -> soak(Jdk.JDK_25, mounts.get(1), time, seed));
    new Thread(other).start();

    for (Run run : List.of(soak(Jdk.JDK_17, mounts.get(0), time, seed), other.get())) {
      // The operator turns the log up at times.
      assertThat(run.stderr().lines())
          .allMatch(line -> line.matches("\\[(INFO|DEBUG)\\] tipjar.*"));
      assertThat(run.exitCode()).as("exit code in %s", run.directory()).isZero();
      Stats stats = run.assertServed().stats();
      stats.assertPrefetched();
      for (String counter : COUNTERS) {
        assertThat(stats.count(counter)).as(counter).isPositive();
      }
      for (String source : List.of("streams", "is-ppm", "next-files", "disclosed")) {
        assertThat(stats.count("sources", source, "usedBlocks")).as(source).isPositive();
      }
    }
  }

  @Test
  void aPlantedStaleByteEndsIt() {
    Data data = files().with(root -> plant(new Layout(root)));

    Run run = fork(Jdk.JDK_17, Duration.ofMinutes(2), 1).onLocalDisk(data).agent().run();

    assertThat(run.exitCode()).isOne();
    assertThat(run.stderr()).contains("the byte at 0 is stale by 1,");
  }

  private static void plant(Layout layout) throws Exception {
    for (int file = Layout.LARGE_FILES; file < Layout.FILES; file++) {
      try (RandomAccessFile out = new RandomAccessFile(layout.path(file).toFile(), "rw")) {
        out.write(Contents.at(file, Contents.CYCLE - 1, 0));
      }
    }
  }

  private static Run soak(Jdk jdk, String mount, Duration time, long seed) {
    Run run = fork(jdk, time, seed).onSlow(mount, files()).agent().run();
    StringBuilder report =
        new StringBuilder(
            "%n== %s on %s, seed %d, in %s%n".formatted(jdk, mount, seed, run.directory()));
    for (String counter : COUNTERS) {
      report.append("%,15d  the agent's %s%n".formatted(run.stats().count(counter), counter));
    }
    System.out.print(report.append(run.stdout()));
    return run;
  }

  /** The whole heap is resident from the start, so that it cannot pass for growth. */
  private static Fork fork(Jdk jdk, Duration time, long seed) {
    return Fork.of(jdk, Soak.class, "{}", String.valueOf(time.toSeconds()), String.valueOf(seed))
        .jvm("-Xms256m", "-Xmx256m", "-XX:+AlwaysPreTouch", "-XX:+UseSerialGC")
        .jvm("-XX:MarkSweepDeadRatio=0")
        .lasting(time);
  }

  private static Data files() {
    return new Data().with(root -> new Layout(root).create());
  }
}
