package dev.tipjar.cli.simulate.replay;

import static dev.tipjar.cli.simulate.replay.Oracles.references;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.cli.simulate.input.References;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The results of Cao et al., on the cache's own policies. */
class CaoTest {
  private static final int[] ABCA = {0, 1, 2, 0};

  @Test
  void abcaTakesEightUnitsWithoutPrefetchingAndTenWithAggressive() {
    References trace = references(ABCA);
    assertThat(Replay.run(trace, new Setup(Policy.OPT_DEMAND, 2, 4, 1, 3, 2)).elapsed())
        .isEqualTo(Oracles.optimum(ABCA, 2, 4, 0b11))
        .isEqualTo(8);
    assertThat(Replay.run(trace, new Setup(Policy.AGGRESSIVE, 2, 4, 1, 3, 2)).elapsed())
        .isEqualTo(10);
  }

  @Test
  void fromAnEmptyCacheAbcaPaysForItsFirstTwoBlocks() {
    assertThat(run(references(ABCA), Policy.OPT_DEMAND, 2, 4).elapsed()).isEqualTo(16);
    assertThat(run(references(ABCA), Policy.AGGRESSIVE, 2, 4).elapsed()).isEqualTo(17);
  }

  @Test
  void aggressiveAndConservativeStayWithinTheirBoundsOfTheOptimum() {
    int aggressiveLost = 0;
    int conservativeLost = 0;
    for (int seed = 0; seed < 600; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      int k = random.nextInt(1, 6);
      int f = random.nextInt(1, 7);
      int[] blocks = random.ints(random.nextInt(4, 25), 0, k + random.nextInt(1, 3)).toArray();
      References trace = references(blocks);
      long best = Oracles.optimum(blocks, k, f, 0);
      long aggressive = run(trace, Policy.AGGRESSIVE, k, f).elapsed();
      long conservative = run(trace, Policy.CONSERVATIVE, k, f).elapsed();
      assertThat(aggressive * k)
          .as("seed %d", seed)
          .isBetween(best * k, best * (k + Math.min(f, k)));
      assertThat(conservative).as("seed %d", seed).isBetween(best, 2 * best);
      for (Policy policy : Policy.values()) {
        assertThat(run(trace, policy, k, f).elapsed())
            .as("%s, seed %d", policy, seed)
            .isGreaterThanOrEqualTo(best);
      }
      aggressiveLost += aggressive > best ? 1 : 0;
      conservativeLost += conservative > best ? 1 : 0;
    }
    assertThat(aggressiveLost).as("traces that test the bound").isPositive();
    assertThat(conservativeLost).as("traces that test the bound").isPositive();
  }

  @Test
  void aggressiveTakesExactlyTheTimeThatItsRulesGive() {
    for (int seed = 0; seed < 200; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      int k = random.nextInt(1, 16);
      int f = random.nextInt(1, 12);
      int[] blocks = random.ints(120, 0, k + random.nextInt(1, 12)).toArray();
      assertThat(run(references(blocks), Policy.AGGRESSIVE, k, f).elapsed())
          .as("seed %d", seed)
          .isEqualTo(Oracles.aggressive(blocks, k, f));
    }
  }

  @Test
  void conservativeFetchesAsOftenAsMinAndSensibleAsOftenAsLru() {
    for (int seed = 0; seed < 300; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      int k = random.nextInt(1, 40);
      int f = random.nextInt(1, 20);
      int universe = k + random.nextInt(1, 40);
      int[] blocks =
          IntStream.range(0, 600)
              .map(i -> random.nextBoolean() ? i % universe : random.nextInt(1 + universe / 3))
              .toArray();
      References trace = references(blocks);
      int min = Oracles.minFetches(blocks, k);
      int lru = Oracles.lruFetches(blocks, k);
      Setup striped = new Setup(Policy.CONSERVATIVE, k, f, 3, 3, 0);
      assertThat(
              new long[] {
                run(trace, Policy.OPT_DEMAND, k, f).fetches(),
                run(trace, Policy.CONSERVATIVE, k, f).fetches(),
                Replay.run(trace, striped).fetches(),
                run(trace, Policy.LRU_DEMAND, k, f).fetches(),
                run(trace, Policy.LRU_SENSIBLE, k, f).fetches()
              })
          .as("seed %d", seed)
          .containsExactly(min, min, min, lru, lru);
      assertThat(run(trace, Policy.AGGRESSIVE, k, f).fetches()).isBetween((long) min, (long) lru);
    }
  }

  @Test
  void conservativeCannotOverlapOnACycleThatAggressiveHides() {
    References cycle = references(IntStream.range(0, 50 * 25).map(i -> i % 25).toArray());
    Result conservative = run(cycle, Policy.CONSERVATIVE, 20, 4);
    assertThat(conservative.stall()).isGreaterThan(4 * (conservative.fetches() - 25));
    assertThat(run(cycle, Policy.AGGRESSIVE, 20, 4).stall()).isLessThan(conservative.stall() / 2);
  }

  @Test
  void aMissingBlockIsSeenBeyondAnyNumberOfHits() {
    int[] blocks = IntStream.range(0, 6000).map(i -> i == 5999 ? 9 : i % 2).toArray();
    for (Policy policy : new Policy[] {Policy.AGGRESSIVE, Policy.CONSERVATIVE}) {
      assertThat(Replay.run(references(blocks), new Setup(policy, 3, 5000, 1, 3, 2)).stall())
          .isZero();
    }
  }

  private static Result run(References trace, Policy policy, int blocks, int fetchTime) {
    return Replay.run(trace, new Setup(policy, blocks, fetchTime, 1, 3, 0));
  }
}
