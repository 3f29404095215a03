package dev.tipjar.inference.history;

import static dev.tipjar.inference.InstantStorage.BLOCK;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.HintSource;
import dev.tipjar.inference.InstantStorage;
import dev.tipjar.inference.streams.Technique;
import java.util.Random;
import java.util.function.LongUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Patterns of reads, and how many of them history misses. */
class ReadHistoryTest {
  private static final long SIZE = 1L << 32;

  private final InstantStorage storage = new InstantStorage();
  private final History history = new History(storage.cache, 8);
  private final CachedFile file = storage.file(SIZE);
  private final ReadHistory reads = history.open();

  @ParameterizedTest
  @CsvSource({"100", "4096", "5000", "65536"})
  void aSequentialScanGoesToTheStreamDetector(int length) {
    read(1000, length, i -> i * length);
    assertThat(misses()).isLessThanOrEqualTo(3);
    assertThat(storage.source(History.IS_PPM).usedBlocks()).isLessThanOrEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"8192, 4000", "65536, 30000", "5000, 4990"})
  void aScanWhoseReadsStepBackIntoTheLastIsOneStream(int length, int step) {
    history.cache.source(History.IS_PPM, HintSource.Kind.GUESSED).setEnabled(false);
    read(1000, length, i -> i * step);
    assertThat(misses()).isLessThanOrEqualTo(4);
  }

  @Test
  void followsAStrideThatIsNoMultipleOfTheBlock() {
    read(3000, 4000, i -> i * 92_001);
    assertThat(misses()).isLessThanOrEqualTo(6);
    assertWasteBelow(0.15);
  }

  @Test
  void followsTwoStridesInTurn() {
    read(1000, 4000, i -> i / 2 * 184_000 + i % 2 * 36_000);
    assertThat(misses()).isLessThanOrEqualTo(8);
  }

  @ParameterizedTest
  @CsvSource({"8", "100", "4096", "10000"})
  void followsReadsBackwards(int length) {
    read(3_000_000 / Math.max(length, 100), length, i -> SIZE - (i + 1) * length);
    assertThat(misses()).isLessThanOrEqualTo(length == 100 ? 60 : 8);
  }

  @Test
  void seesARecordAsOneRequestHoweverManyReadsParseIt() {
    read(9000, 1, i -> i / 9 * 50_001 + i % 9);
    assertThat(misses()).isLessThanOrEqualTo(6);
  }

  @Test
  void stridedRunsGoToThePredictorThatKnowsWhereTheyEnd() {
    read(8000, BLOCK, i -> (i / 8 * 100 + i % 8) * BLOCK);
    assertThat(misses()).isLessThanOrEqualTo(25);
    assertWasteBelow(0.15);
  }

  @Test
  void followsStreamsThatInterleaveAtRandom() {
    long[] next = new long[12];
    Random random = new Random(1);
    read(
        12_000,
        BLOCK,
        i -> {
          int stream = random.nextInt(next.length);
          return ((long) stream << 28) + next[stream]++ * BLOCK;
        });
    assertThat(misses()).isLessThan(120);
  }

  @Test
  void restartsAfterAMisprediction() {
    read(1000, 1000, i -> i / 500 * 1_000_000_007 + i * 30_000);
    assertThat(misses()).isLessThanOrEqualTo(12);
  }

  @Test
  void guessesNextToNothingOnRandomReads() {
    Random random = new Random(2);
    read(2000, BLOCK, i -> random.nextLong(SIZE / BLOCK) * BLOCK);
    assertWasteBelow(0.01);
  }

  @Test
  void wastesLittleOnShortRunsAtRandomPlaces() {
    Random random = new Random(3);
    long[] starts = random.longs(100, 0, SIZE / BLOCK - 100).toArray();
    read(100 * 40, BLOCK, i -> (starts[(int) (i / 40)] + i % 40) * BLOCK);
    assertThat(misses()).isLessThan(100 * 4);
    assertWasteBelow(0.45);
  }

  @ParameterizedTest
  @CsvSource({"ALWAYS, 1", "ON_MISS, 50", "ON_HIT, 2"})
  void eachTechniqueMissesAsItShould(Technique technique, int expected) {
    history.ppm.setEnabled(false);
    history.setTechnique(technique);
    read(100, BLOCK, i -> i * BLOCK);
    assertThat(misses()).isEqualTo(expected);
  }

  @Test
  void forgetsTheLongestIdlePredictors() {
    for (int i = 0; i < 100; i++) {
      storage.read(file, (long) i << 20, 100, history.open());
    }
    assertThat(history.learners()).isEqualTo(8);
  }

  private void read(int count, int length, LongUnaryOperator offsets) {
    for (int i = 0; i < count; i++) {
      storage.read(file, offsets.applyAsLong(i), length, reads);
    }
  }

  private long misses() {
    return storage.cache.stats().misses();
  }

  private void assertWasteBelow(double share) {
    long wasted = storage.cache.stats().wastedBytes();
    long needed = storage.cache.stats().fetchedBlocks() * BLOCK - wasted;
    assertThat((double) wasted / needed).isLessThan(share);
  }
}
