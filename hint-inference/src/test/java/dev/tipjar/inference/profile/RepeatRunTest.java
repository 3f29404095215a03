package dev.tipjar.inference.profile;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RepeatRunTest {
  private static final String JOB = "Chase ledger";
  private static final String FILE = "/data/ledger";
  private static final long[] CHAIN = chain(1, 6000);

  private Path profile;

  @BeforeEach
  void chooseProfile(@TempDir Path directory) {
    profile = directory.resolve("profile");
  }

  @Test
  void theSameRunMissesNothingAndFetchesNoMore() {
    FakeRun first = run().read(FILE, CHAIN).exit();
    FakeRun second = run().read(FILE, CHAIN).exit();
    assertThat(first.misses()).isEqualTo(CHAIN.length);
    assertThat(second.misses()).isZero();
    assertThat(second.fetchedBlocks()).isLessThanOrEqualTo(first.fetchedBlocks());
    assertThat(run().read(FILE, CHAIN).misses()).as("the third run").isZero();
    assertThat(second.warnings).isEmpty();
  }

  @Test
  void readsThatWereNotRecordedCostOnlyThemselves() {
    run().read(FILE, CHAIN).exit();
    FakeRun second =
        run().read(FILE, part(0, 2000)).read(FILE, chain(2, 300)).read(FILE, part(2000, 6000));
    assertThat(second.misses()).isEqualTo(300);
  }

  @Test
  void aRunThatStartsInTheMiddleIsFoundThere() {
    run().read(FILE, CHAIN).exit();
    assertThat(run().read(FILE, part(4000, 6000)).misses()).isLessThan(60);
  }

  @Test
  void aRunThatDoesItsHalvesInTheOtherOrderIsFollowedBack() {
    run().read(FILE, CHAIN).exit();
    FakeRun second = run().read(FILE, part(3000, 6000)).read(FILE, part(0, 3000));
    assertThat(second.misses()).isLessThan(100);
    assertThat(second.fetchedBlocks()).isLessThan(6600);
  }

  @Test
  void anUnrelatedRunWastesOneAllowanceAndReplacesTheRecording() {
    run().read(FILE, CHAIN).exit();
    long[] other = chain(3, 2000);
    assertThat(run().read(FILE, other).exit().fetchedBlocks()).isLessThan(2000 + 270);
    assertThat(run().read(FILE, other).misses()).isZero();
  }

  @Test
  void aRunThatEndsEarlyKeepsTheFullRecording() {
    run().read(FILE, CHAIN).exit();
    run().read(FILE, part(0, 100)).exit();
    assertThat(run().read(FILE, CHAIN).misses()).isZero();
  }

  @Test
  void filesAreFetchedInOrderPastOneThatIsGone() {
    FakeRun first = run();
    for (int i = 0; i < 200; i++) {
      first.read(i == 50 ? "/data/gone" : "/data/" + i * 7919, CHAIN[i]);
    }
    first.exit();
    FakeRun second = run();
    for (int i = 0; i < 200; i++) {
      second.read("/data/" + i * 7919, i == 50 ? new long[0] : new long[] {CHAIN[i]});
    }
    assertThat(second.misses()).isZero();
  }

  @Test
  void eachThreadIsFollowedWhateverTheirInterleaving() throws InterruptedException {
    FakeRun first = run().read(FILE, part(0, 3000));
    Thread other = new Thread(() -> first.read(FILE, part(3000, 6000)));
    other.start();
    other.join();
    first.exit();
    FakeRun second = run();
    for (int i = 0; i < 3000; i++) {
      second.read(FILE, CHAIN[i], CHAIN[3000 + i]);
    }
    assertThat(second.misses()).as("the read that shows the second strand has begun").isOne();
  }

  @Test
  void otherArgumentsFetchNothingUntilAReadMatches() {
    run().read(FILE, CHAIN).exit();
    assertThat(new FakeRun(profile, "Chase other").read("/data/other", 5).fetchedBlocks()).isOne();
    assertThat(new FakeRun(profile, "Chase other").read(FILE, CHAIN).misses()).isOne();
  }

  @Test
  void twoJobsThatOverlapBothKeepTheirRecordings() {
    FakeRun one = run().read(FILE, part(0, 500));
    FakeRun two = new FakeRun(profile, "Report").read(FILE, part(500, 1000));
    one.exit();
    two.exit();
    assertThat(run().read(FILE, part(0, 500)).misses()).isZero();
    assertThat(new FakeRun(profile, "Report").read(FILE, part(500, 1000)).misses()).isZero();
  }

  @Test
  void aKeptGraphPredictsItsPatternInAnotherPartOfTheFile() {
    long[] steps = chain(4, 20);
    FakeRun first = run().read(FILE, pattern(steps, 0)).exit();
    FakeRun second = run().read(FILE, pattern(steps, 1 << 30));
    assertThat(first.misses()).isGreaterThan(steps.length);
    assertThat(second.misses()).isEqualTo(2);
  }

  @Test
  void deviceTimingsAndSitesComeBack() {
    FakeRun first = run().read(FILE, part(0, 100));
    first.device.assumeDepth(64);
    first.profiler.save(Map.of("Lookups.main (loop 1)", true, "Chase.follow (loop 1)", false));
    FakeRun second = run();
    assertThat(second.device.timings().diskNanos()).isEqualTo(FakeRun.FETCH_NANOS);
    assertThat(second.device.depth()).isEqualTo(64);
    assertThat(second.profiler.sites())
        .isEqualTo(Map.of("Lookups.main (loop 1)", true, "Chase.follow (loop 1)", false));
  }

  @Test
  void aSmallHeapBoundsTheFileAndKeepsTheStartOfTheRun() {
    long heap = 64 << 12;
    for (int job = 0; job < 6; job++) {
      new FakeRun(profile, "Job" + job, heap).read(FILE, part(0, 1000)).exit();
      assertThat(profile.toFile().length()).isBetween(1000L, 4096L);
    }
    assertThat(new FakeRun(profile, "Job5", heap).read(FILE, part(0, 256)).misses()).isZero();
  }

  private FakeRun run() {
    return new FakeRun(profile, JOB);
  }

  private static long[] part(int from, int to) {
    return Arrays.copyOfRange(CHAIN, from, to);
  }

  /** Blocks that are distinct, never adjacent, and differ for each seed below eight. */
  private static long[] chain(int seed, int length) {
    SplittableRandom random = new SplittableRandom(seed);
    return random.longs(0, 1 << 24).distinct().limit(length).map(b -> 32 * b + 4 * seed).toArray();
  }

  private static long[] pattern(long[] steps, long from) {
    long[] blocks = LongStream.range(0, 200).map(i -> 3 + steps[(int) i % 20] % 9973).toArray();
    blocks[0] += from;
    Arrays.parallelPrefix(blocks, Long::sum);
    return blocks;
  }
}
