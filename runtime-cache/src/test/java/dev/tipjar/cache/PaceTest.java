package dev.tipjar.cache;

import static dev.tipjar.cache.Rig.MILLI;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.cache.Rig.FakeFile;
import dev.tipjar.cache.device.Pace;
import dev.tipjar.cache.store.HintSource;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How long fetched blocks wait for their reads, in virtual time. */
class PaceTest {
  private static final int READS = 200;

  private final Rig rig = new Rig(8192);
  private final HintSource foretold = rig.cache.source("foretold", HintSource.Kind.FORETOLD);

  @AfterEach
  void close() {
    rig.close();
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 100, 400})
  void aSlowReaderIsLedByAboutASecondAndStillNeverWaits(int pauseMillis) {
    FakeFile file = warmedUp(2 * MILLI, pauseMillis);
    file.hint(foretold, scattered(0));
    long longestWait = 0;
    long stall = 0;
    for (long block : scattered(0)) {
      rig.think(pauseMillis * MILLI);
      stall += file.readBlock(block);
      longestWait = Math.max(longestWait, rig.nanos() - fetchedAt(block));
    }
    assertThat(longestWait).isBetween(500 * MILLI, 1500 * MILLI);
    assertThat(stall).isZero();
  }

  @Test
  void severalSequencesShareTheSecond() {
    FakeFile file = warmedUp(2 * MILLI, 50);
    for (int lane = 0; lane < 4; lane++) {
      file.hint(foretold, scattered(2 * lane));
    }
    int before = rig.reads.size();
    rig.think(5000 * MILLI);
    assertThat(rig.reads.size() - before).isBetween(15, 25);
  }

  @Test
  void aDisclosureOfAnOpenFileIsNotHeldBack() {
    FakeFile file = warmedUp(2 * MILLI, 400);
    int before = rig.reads.size();
    file.hint(rig.disclosed, scattered(0));
    rig.think(1000 * MILLI);
    assertThat(rig.reads.size() - before).isEqualTo(READS);
  }

  @Test
  void storageThatSetsASlowPaceItselfIsStillOverlapped() {
    FakeFile file = warmedUp(3000 * MILLI, 0);
    file.hint(foretold, scattered(0));
    long start = rig.nanos();
    LongStream.of(scattered(0)).forEach(file::readBlock);
    assertThat(rig.nanos() - start).isLessThan(READS * 3000 * MILLI / 4);
  }

  @Test
  void droppedBlocksAreReadAgainAndTheirHintsStillHold() {
    FakeFile file = warmedUp(2 * MILLI, 0);
    long[] blocks = scattered(0);
    file.hint(rig.disclosed, blocks);
    rig.think(1000 * MILLI);
    file.bytes = new byte[file.bytes.length];
    rig.cache.dropBlocks(file.cached);
    assertThat(rig.cache.stats().usedBytes()).isZero();

    long stall = LongStream.of(blocks).map(file::readBlock).sum();
    assertThat(stall).isBetween(2 * MILLI, READS * 2 * MILLI / 8);
  }

  private FakeFile warmedUp(long latencyNanos, int pauseMillis) {
    FakeFile file = rig.file(rig.parallel(latencyNanos), 4000);
    for (int i = 0; i < 8; i++) {
      rig.think(pauseMillis * MILLI);
      file.readBlock(3900 + 2 * i);
    }
    return file;
  }

  private long fetchedAt(long block) {
    return rig.reads.stream().filter(read -> read.block() == block).findAny().get().start();
  }

  private static long[] scattered(int first) {
    return LongStream.range(0, READS).map(i -> first + 10 * i).toArray();
  }

  @Test
  void waitingForStorageHardlySlowsThePace() {
    Pace waiting = new Pace();
    Pace computing = new Pace();
    for (long step = 1; step <= 200; step++) {
      waiting.record(1, step * 10 * MILLI);
      waiting.waited(10 * MILLI);
      computing.record(1, step * 10 * MILLI);
    }
    assertThat(computing.allowance(0)).isBetween(95L, 105L);
    assertThat(waiting.allowance(0)).isBetween(760L, 840L);
  }
}
