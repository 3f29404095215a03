package dev.tipjar.it.differential;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import dev.tipjar.it.harness.Run;
import dev.tipjar.it.harness.Stats;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/**
 * Random programs see the same with the agent as without. {@code -Ddifferential.seed=N} starts from
 * another seed; the soak takes {@code soak.seed} and {@code soak.minutes}.
 */
class DifferentialIT {
  private static final int SHORT_SEEDS = 12;
  private static final int LONG_SEEDS = 36;
  private static final String QUICK_COMPILER = "-XX:TieredStopAtLevel=1";

  /** A program reads some megabytes, of which the cache must answer a good part. */
  private static final long LEAST_SERVED_BYTES_PER_SEED = 100_000;

  private static final List<String> TUNINGS =
      List.of(
          "",
          "slow=0",
          "cache=1m",
          "slow=0,block=16k,policy=aggressive",
          "slow=0,consistency=strict");

  @TestFactory
  List<DynamicTest> randomProgramsSeeNoDifference() {
    long seed = Long.getLong("differential.seed", 1);
    ExecutorService forks = Executors.newFixedThreadPool(3);
    List<DynamicTest> tests = new ArrayList<>();
    for (Variant variant :
        List.of(
            new Variant(Jdk.JDK_17, Variant.Mount.FUSE_WITH_PAGES, ""),
            new Variant(Jdk.JDK_21, Variant.Mount.DISK, Fork.CACHE_EVERYTHING + ",cache=2m"),
            new Variant(Jdk.JDK_25, Variant.Mount.FUSE_WITHOUT_PAGES, ""))) {
      long first = seed + (long) tests.size() * SHORT_SEEDS;
      Future<?> comparison =
          forks.submit(() -> compare(variant, first, SHORT_SEEDS, QUICK_COMPILER));
      tests.add(dynamicTest(variant.toString(), () -> await(comparison)));
    }
    forks.shutdown();
    return tests;
  }

  /** Each batch of seeds has its own JDK, mount and options, which follow from its first seed. */
  @Tag("soak")
  @TestFactory
  Stream<DynamicTest> manyMoreSeeNoDifference() {
    long seed = Long.getLong("soak.seed", new Random().nextInt(1_000_000));
    long end = System.nanoTime() + Duration.ofMinutes(Long.getLong("soak.minutes", 10)).toNanos();
    return Stream.iterate(seed, first -> System.nanoTime() - end < 0, first -> first + LONG_SEEDS)
        .map(
            first -> {
              Variant variant = variantOf(first);
              return dynamicTest(
                  "from seed " + first + " on " + variant,
                  () -> compare(variant, first, LONG_SEEDS));
            });
  }

  /** Otherwise a difference would say nothing about the agent. */
  @Tag("soak")
  @Test
  void aTranscriptFollowsFromItsSeedAlone() {
    long seed = Long.getLong("soak.seed", new Random().nextInt(1_000_000));
    Variant variant = variantOf(seed);
    Run first = variant.prepare(false, seed, LONG_SEEDS).run().assertClean();
    Run second = variant.prepare(false, seed, LONG_SEEDS).jvm(QUICK_COMPILER).run();

    assertThat(Transcripts.differences(first.stdout(), second.assertClean().stdout())).isEmpty();
  }

  private static Variant variantOf(long firstSeed) {
    Dice dice = new Dice(firstSeed);
    Jdk jdk = dice.among(List.of(Jdk.values()));
    Variant.Mount mount = dice.among(List.of(Variant.Mount.values()));
    String tuning = dice.among(TUNINGS);
    boolean needsForcing = mount == Variant.Mount.DISK && !tuning.contains("consistency");
    return new Variant(
        jdk,
        mount,
        needsForcing ? (Fork.CACHE_EVERYTHING + "," + tuning).replaceAll(",$", "") : tuning);
  }

  private static void compare(Variant variant, long firstSeed, int seeds, String... jvmOptions) {
    Fork subject = variant.prepare(true, firstSeed, seeds).jvm(jvmOptions);
    Run without = variant.prepare(false, firstSeed, seeds).jvm(QUICK_COMPILER).run().assertClean();
    Run with = subject.run();

    List<String> differences = Transcripts.differences(without.stdout(), with.stdout());
    if (!differences.isEmpty()) {
      fail(
          "%d of the %d programs from seed %d differ on %s. See %s%n%n%s",
          differences.size(),
          seeds,
          firstSeed,
          variant,
          with.directory(),
          String.join("\n", differences));
    }
    Stats stats = with.assertClean().stats();
    assertThat(stats.enabled()).as("enabled in %s", with.directory()).isTrue();
    if (variant.answersFromMemory()) {
      stats.assertPrefetched();
      assertThat(stats.servedBytes()).isGreaterThan(seeds * LEAST_SERVED_BYTES_PER_SEED);
    } else {
      assertThat(stats.count("prefetches")).isPositive();
    }
  }

  /** Throws what the comparison threw, which may be JUnit's word that the test is skipped. */
  private static void await(Future<?> comparison) throws Throwable {
    try {
      comparison.get();
    } catch (ExecutionException e) {
      throw e.getCause();
    }
  }
}
