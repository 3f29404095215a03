package dev.tipjar.cache;

import static dev.tipjar.cache.Rig.BLOCK;
import static dev.tipjar.cache.Rig.MILLI;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.tipjar.cache.Rig.FakeFile;
import dev.tipjar.cache.Rig.Read;
import dev.tipjar.cache.event.ReadEvent;
import dev.tipjar.cache.event.ReadListener;
import dev.tipjar.cache.store.Insides;
import dev.tipjar.cache.store.Landing;
import dev.tipjar.cache.store.Outcome;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** How far, when and in what pieces hints are fetched. */
class PrefetchTest {
  /** Blocks that are not neighbours, so that none are merged. */
  static long[] apart(int count) {
    return LongStream.range(0, count).map(i -> 2 * i).toArray();
  }

  @Test
  void stopsAtThePapersHorizonOf62() {
    try (Rig rig = new Rig(1536)) {
      Rig.Disks disks = rig.parallel(15 * MILLI);
      disks.device.timings().recordHit(243_000);
      rig.file(disks, 1000).hint(rig.disclosed, apart(500));
      rig.think(1000 * MILLI);

      assertThat(rig.reads).hasSize(62);
      assertThat(rig.cache.stats().devices().get(0).diskNanos()).isEqualTo(15 * MILLI);
    }
  }

  /** TIP's Figure 5: three buffers, and a fetch that takes five steps. */
  @Test
  void aPipelineOfThreeStallsOnEveryThirdAccess() {
    try (Rig rig = new Rig(24)) {
      FakeFile file = rig.file(rig.parallel(5 * MILLI), 40);
      file.hint(rig.disclosed, apart(10));
      rig.think(0);
      long start = rig.nanos();
      List<Long> stalls = new ArrayList<>();
      for (long block : apart(10)) {
        stalls.add(file.readBlock(block) / MILLI);
        rig.think(MILLI);
      }

      assertThat(stalls).containsExactly(5L, 0L, 0L, 2L, 0L, 0L, 2L, 0L, 0L, 2L);
      assertThat(rig.reads)
          .extracting(read -> (read.start() - start) / MILLI)
          .containsExactly(0L, 0L, 0L, 5L, 6L, 7L, 10L, 11L, 12L, 15L);
    }
  }

  @Test
  void aDemandJoinsTheReadInFlight() {
    try (Rig rig = new Rig(64)) {
      FakeFile file = rig.file(rig.parallel(5 * MILLI), 10);
      file.hint(rig.disclosed, 3);
      rig.think(2 * MILLI);

      assertThat(file.readBlock(3)).isEqualTo(3 * MILLI);
      assertThat(rig.reads).hasSize(1);
      assertThat(rig.cache.stats().lateHits()).isEqualTo(1);
    }
  }

  @Test
  void aDemandPassesQueuedPrefetches() {
    try (Rig rig = new Rig(1024)) {
      rig.cache.setDepthLimit(1);
      FakeFile file = rig.file(rig.parallel(5 * MILLI), 100);
      file.hint(rig.disclosed, apart(10));
      rig.think(0);

      assertThat(file.readBlock(99)).as("an unhinted block").isEqualTo(5 * MILLI);
      assertThat(file.readBlock(14)).as("a queued block").isEqualTo(5 * MILLI);
      rig.think(100 * MILLI);
      assertThat(rig.reads).filteredOn(read -> read.block() == 14).hasSize(1);
    }
  }

  @Test
  void mergesNeighboursInEitherDirectionAndFarApartInTheSequence() {
    try (Rig rig = new Rig(1024)) {
      FakeFile file = rig.file(rig.parallel(MILLI), 100);
      file.hint(rig.disclosed, 12, 11, 10, 50, 70, 51, 13);
      rig.think(10 * MILLI);

      assertThat(rig.reads)
          .extracting(Read::block, Read::blocks)
          .containsExactly(tuple(10L, 4), tuple(50L, 2), tuple(70L, 1));
    }
  }

  @Test
  void splitsALargeDemandIntoParallelReads() {
    try (Rig rig = new Rig(1024)) {
      Rig.Disks disks = rig.parallel(MILLI);
      long start = rig.nanos();

      assertThat(rig.file(disks, 300).readRange(0, 256 * BLOCK)).isEqualTo(256 * BLOCK);
      assertThat(rig.nanos() - start).isEqualTo(MILLI);
      assertThat(disks.peakInFlight).isEqualTo(8);
    }
  }

  @Test
  void theLinearLimitKeepsOneGuessedBlockOfAFileInFlight() {
    try (Rig rig = new Rig(1024)) {
      rig.cache.setLinear(true);
      Rig.Disks disks = rig.parallel(MILLI);
      rig.file(disks, 100).hint(rig.guessed, 1, 2, 3, 4);
      rig.file(disks, 100).hint(rig.guessed, 1, 2, 3, 4);
      rig.think(10 * MILLI);

      assertThat(rig.reads).hasSize(8).allMatch(read -> read.blocks() == 1);
      assertThat(disks.peakInFlight).isEqualTo(2);
    }
  }

  @Test
  void stopsPrefetchingAFileThatTurnsOutWarm() {
    try (Rig rig = new Rig(4096)) {
      FakeFile file = rig.file(rig.parallel(10), 2000);
      file.hint(rig.disclosed, LongStream.of(apart(1000)).map(block -> 1998 - block).toArray());
      rig.think(MILLI);

      assertThat(file.cached.isWarm()).isTrue();
      assertThat(rig.reads.size()).isLessThan(100);
    }
  }

  @Test
  void quickReadsThatReadaheadExplainsDoNotMakeAFileWarm() {
    try (Rig rig = new Rig(4096)) {
      FakeFile file = rig.file(rig.parallel(10), 2000);
      LongStream.range(0, 2000).forEach(file::readBlock);

      assertThat(file.cached.isWarm()).isFalse();
    }
  }

  @Test
  void looksPastAWarmFileAndComesBackIfItTurnsCold() {
    try (Rig rig = new Rig(1024)) {
      FakeFile warm = rig.file(rig.parallel(10), 200);
      FakeFile cold = rig.file(rig.parallel(MILLI), 200);
      LongStream.range(0, 50).forEach(i -> warm.readBlock(150 - i));
      rig.reads.clear();
      HintSequence hints = rig.cache.newSequence(rig.disclosed);
      for (long block : apart(10)) {
        hints.add(warm.cached, block * BLOCK, BLOCK);
        hints.add(cold.cached, block * BLOCK, BLOCK);
      }
      rig.think(10 * MILLI);
      assertThat(rig.reads).hasSize(10).allMatch(read -> read.file() == cold);

      warm.disks.latency = MILLI;
      warm.readBlock(0);
      warm.readBlock(2);
      rig.think(10 * MILLI);
      assertThat(rig.reads).hasSize(20);
    }
  }

  @Test
  void aSourceThatKeepsGuessingWrongFallsToNothing() {
    try (Rig rig = new Rig(4096)) {
      FakeFile file = rig.file(rig.parallel(MILLI), 4000);
      for (int round = 0; round < 100; round++) {
        HintSequence guess = file.hint(rig.guessed, round * 40, round * 40 + 2, round * 40 + 4);
        file.readBlock(round * 40 + 20);
        guess.withdraw();
      }

      assertThat(rig.reads).filteredOn(read -> !read.byApplication()).hasSizeBetween(3, 20);
      assertThat(rig.reads.subList(50, rig.reads.size())).allMatch(Read::byApplication);

      file.hint(rig.guessed, LongStream.range(0, 500).map(i -> 1 + 8 * i).toArray());
      LongStream.range(0, 500).forEach(i -> file.readBlock(1 + 8 * i));
      assertThat(rig.cache.stats().misses()).as("and earns its way back").isLessThan(100 + 10);
    }
  }

  @Test
  void withdrawnHintsCancelTheirQueuedFetches() {
    try (Rig rig = new Rig(1024)) {
      rig.cache.setDepthLimit(2);
      HintSequence hints = rig.file(rig.parallel(MILLI), 100).hint(rig.disclosed, apart(20));
      rig.think(0);
      hints.withdraw();
      rig.think(100 * MILLI);

      assertThat(rig.reads).hasSize(2);
      assertThat(rig.cache.stats().wastedBytes()).isEqualTo(2 * BLOCK);
    }
  }

  @Test
  void aFailedPrefetchIsDroppedAndTheReadIsRefused() {
    try (Rig rig = new Rig(64)) {
      FakeFile file = rig.file(rig.parallel(MILLI), 10);
      file.fails = () -> true;
      file.hint(rig.disclosed, 3);
      rig.think(0);

      assertThat(file.readRange(3 * BLOCK, BLOCK)).isEqualTo(BlockCache.REFUSED);
      file.fails = () -> false;
      assertThat(file.readRange(3 * BLOCK, BLOCK)).isEqualTo(BLOCK);
    }
  }

  @Test
  void blocksThatLandInTheKernelAreAccountedForButTakeNoMemory() {
    try (Rig rig = new Rig(64)) {
      FakeFile file = rig.new FakeFile(rig.parallel(MILLI), 10 * BLOCK, Landing.KERNEL);
      file.hint(rig.disclosed, 3, 5);
      rig.think(2 * MILLI);

      assertThat(rig.cache.probe(file.cached, 3 * BLOCK, BLOCK)).isEqualTo(Outcome.HIT);
      assertThat(file.readRange(3 * BLOCK, BLOCK)).isEqualTo(BlockCache.REFUSED);
      assertThat(rig.cache.stats().usedBytes()).isEqualTo(2 * BLOCK);
      assertThat(Insides.slabsOf(rig.cache).allocatedBytes()).isZero();
    }
  }

  @Test
  void givesUpOnAKernelThatKeepsNoPages() {
    try (Rig rig = new Rig(128)) {
      FakeFile file = rig.new FakeFile(rig.parallel(MILLI), 1000 * BLOCK, Landing.KERNEL);
      file.hint(rig.disclosed, apart(500));
      for (long block : apart(500)) {
        rig.think(2 * MILLI);
        Outcome found = rig.cache.probe(file.cached, block * BLOCK, BLOCK);
        rig.cache.report(
            ReadEvent.ofKernel(
                file.cached, block * BLOCK, BLOCK, found, 0, MILLI, ReadListener.NONE));
      }

      assertThat(rig.reads.size())
          .as("a horizon of 16, and one for each retrial")
          .isBetween(16, 78);
    }
  }

  /** As on NFS with {@code noac}, where a fetch is two round trips and a hit is still one. */
  @Test
  void keepsGoingWhereAHitTakesHalfAsLongAsAFetch() {
    try (Rig rig = new Rig(128)) {
      FakeFile file = rig.new FakeFile(rig.parallel(40 * MILLI), 1000 * BLOCK, Landing.KERNEL);
      file.hint(rig.disclosed, apart(500));
      rig.think(40 * MILLI);
      for (long block : apart(500)) {
        long start = rig.nanos();
        Outcome found = rig.cache.probe(file.cached, block * BLOCK, BLOCK);
        rig.think(21 * MILLI);
        rig.cache.report(
            ReadEvent.ofKernel(
                file.cached, block * BLOCK, BLOCK, found, start, 21 * MILLI, ReadListener.NONE));
      }

      assertThat(rig.fetchedBlocks()).isEqualTo(500);
    }
  }
}
