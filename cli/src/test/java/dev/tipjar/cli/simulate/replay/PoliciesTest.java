package dev.tipjar.cli.simulate.replay;

import static dev.tipjar.cli.simulate.replay.Oracles.references;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.cli.simulate.input.References;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PoliciesTest {
  private static final References SCAN = trace(1000, i -> i);

  @ParameterizedTest
  @EnumSource(Policy.class)
  void everyFetchIsAccountedForAndNoDiskOutrunsItself(Policy policy) {
    for (int seed = 0; seed < 40; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      References trace =
          table(
              300,
              i ->
                  "f%d,%d,%d"
                      .formatted(
                          random.nextInt(3),
                          (random.nextBoolean() ? i / 3 : random.nextInt(100)) * 4096,
                          random.nextInt(1, 12_000)));
      int disks = random.nextInt(1, 6);
      int fetchTime = random.nextInt(1, 20);
      Result result = run(trace, policy, random.nextInt(1, 80), fetchTime, disks);
      long read = result.fetches() - result.wasted();
      assertThat(result.wasted()).as("seed %d", seed).isNotNegative();
      assertThat(read).isBetween((long) trace.distinct(), (long) trace.length());
      assertThat(read).isGreaterThanOrEqualTo(result.misses() + result.lateHits());
      assertThat(result.elapsed()).isGreaterThan(read * fetchTime / disks);
      assertThat(result.stall()).isLessThanOrEqualTo(result.fetches() * fetchTime);
    }
  }

  @Test
  void oblMissesOnlyTheFirstTwoBlocksOfAScanAndStopsAtItsEnd() {
    for (Policy policy : new Policy[] {Policy.LRU_OBL, Policy.OPT_OBL}) {
      Result result = run(SCAN, policy, 8, 4, 1);
      assertThat(result.misses()).isEqualTo(2);
      assertThat(result.fetches()).isEqualTo(1000);
    }
  }

  @Test
  void oblWastesTheBlockAfterEachPair() {
    References pairs = trace(200, i -> i / 2 * 10 + i % 2);
    assertThat(run(pairs, Policy.LRU_OBL, 8, 4, 2).wasted()).isEqualTo(99);
    assertThat(run(pairs, Policy.OPT_OBL, 8, 4, 2).wasted()).isEqualTo(99);
  }

  @Test
  void throttlingKeepsAThirdOfTheCacheAhead() {
    assertThat(run(SCAN, Policy.LRU_THROTTLED, 12, 20, 50).elapsed()).isBetween(4000L, 4300L);
    assertThat(run(SCAN, Policy.LRU_SENSIBLE, 12, 20, 50).elapsed()).isLessThan(1800);
  }

  @Test
  void informedPoliciesHideAScanBehindEnoughDisks() {
    for (Policy policy : new Policy[] {Policy.AGGRESSIVE, Policy.FORESTALL, Policy.TIP}) {
      assertThat(run(SCAN, policy, 256, 8, 1).elapsed()).as("%s", policy).isEqualTo(8001);
      assertThat(run(SCAN, policy, 256, 8, 10).stall()).as("%s", policy).isLessThan(8 + 200);
    }
  }

  @Test
  void forestallAndTipFetchLessThanAggressiveWhenDisksAreIdle() {
    References loop = trace(20_000, i -> i % 300);
    Result aggressive = run(loop, Policy.AGGRESSIVE, 256, 4, 8);
    for (Policy policy : new Policy[] {Policy.FORESTALL, Policy.TIP}) {
      Result result = run(loop, policy, 256, 4, 8);
      assertThat(result.fetches()).as("%s", policy).isLessThan(aggressive.fetches() / 3);
      assertThat(result.stall()).isLessThan(run(loop, Policy.CONSERVATIVE, 256, 4, 8).stall());
    }
  }

  @Test
  void varkisTechniquesReachTheirHighestHitRatesOnOneStream() {
    assertThat(run(SCAN, Policy.PREFETCH_ALWAYS, 64, 4, 1).misses()).isEqualTo(1);
    assertThat(run(SCAN, Policy.PREFETCH_ON_HIT, 64, 4, 1).misses()).isEqualTo(2);
    assertThat(run(SCAN, Policy.PREFETCH_ON_MISS, 64, 4, 1).misses()).isEqualTo(500);
  }

  @Test
  void onlineSizingGrowsToTheStreamsAndShrinksAfterThem() {
    IntUnaryOperator twelve = i -> i % 12 * 100_000 + i / 12;
    Result many = run(trace(6000, twelve), Policy.PREFETCH_ALWAYS, 64, 4, 1);
    assertThat(many.guessLines()).isBetween(11, 14);
    assertThat(many.misses()).isEqualTo(12);
    References thenOne = trace(12_000, i -> i < 6000 ? twelve.applyAsInt(i) : i);
    assertThat(run(thenOne, Policy.PREFETCH_ALWAYS, 64, 4, 1).guessLines()).isLessThan(4);
  }

  @Test
  void isPpmLearnsIntervalsAndSizesThatObaCannot() {
    References records = table(300, i -> "f," + (i / 2 * 20 + i % 2 * 7) * 4096 + ",12288");
    assertThat(run(records, Policy.OBA, 64, 1, 1).misses()).isEqualTo(900);
    assertThat(run(records, Policy.IS_PPM, 64, 1, 1).misses()).isLessThan(15);
  }

  @Test
  void aHigherOrderTellsApartWhatTheFirstConfuses() {
    int[] offsets = {0, 5, 10, 15, 40};
    References steps = trace(1000, i -> i / 5 * 100 + offsets[i % 5]);
    assertThat(Replay.run(steps, new Setup(Policy.IS_PPM, 64, 1, 1, 1, 0)).misses())
        .isGreaterThan(390);
    assertThat(Replay.run(steps, new Setup(Policy.IS_PPM, 64, 1, 1, 3, 0)).misses()).isLessThan(15);
  }

  @Test
  void aggressiveFormsUseAllDisksAndLinearOnesOneForEachFile() {
    References fourFiles = table(1000, i -> "f" + i % 4 + "," + i / 4 * 4096 + ",4096");
    for (Policy policy : new Policy[] {Policy.OBA_AGGRESSIVE, Policy.IS_PPM_AGGRESSIVE}) {
      assertThat(run(SCAN, policy, 256, 8, 8).elapsed()).isLessThan(1100);
    }
    for (Policy policy : new Policy[] {Policy.OBA_LINEAR, Policy.IS_PPM_LINEAR}) {
      assertThat(run(SCAN, policy, 256, 8, 8).elapsed()).isBetween(7990L, 8010L);
      assertThat(run(fourFiles, policy, 256, 8, 8).elapsed()).isBetween(1990L, 2200L);
    }
    assertThat(run(SCAN, Policy.OBA, 256, 8, 8).elapsed()).isBetween(4000L, 4600L);
  }

  private static References trace(int length, IntUnaryOperator block) {
    return references(IntStream.range(0, length).map(block).toArray());
  }

  private static References table(int rows, IntFunction<String> row) {
    return Oracles.parse(IntStream.range(0, rows).mapToObj(row).collect(Collectors.joining("\n")));
  }

  private static Result run(References trace, Policy policy, int blocks, int fetchTime, int disks) {
    return Replay.run(trace, new Setup(policy, blocks, fetchTime, disks, 3, 0));
  }
}
