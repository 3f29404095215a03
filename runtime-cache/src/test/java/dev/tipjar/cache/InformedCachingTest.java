package dev.tipjar.cache;

import static dev.tipjar.cache.Rig.BLOCK;
import static dev.tipjar.cache.Rig.MILLI;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.cache.Rig.FakeFile;
import dev.tipjar.cache.plan.PolicyKind;
import dev.tipjar.cache.store.Insides;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What is kept, under each policy. */
class InformedCachingTest {
  /** The Davidson workload of TIP's section 7.1, where the optimum is 34,716 and LRU 125,340. */
  @Test
  void sixtyPassesOverAFileLargerThanTheCacheComeCloseToTheOptimum() {
    try (Rig rig = new Rig(1536)) {
      scan(rig, 2089, 60, true);
      assertThat(rig.fetchedBlocks()).isBetween(34_716L, 40_000L);
    }
  }

  @Test
  void withoutHintsEveryPassFetchesEverything() {
    try (Rig rig = new Rig(150)) {
      scan(rig, 200, 5, false);
      assertThat(rig.fetchedBlocks()).isEqualTo(1000);
    }
  }

  @ParameterizedTest
  @EnumSource(PolicyKind.class)
  void everyPolicyHidesTheLatencyOfHintedRandomReads(PolicyKind policy) {
    try (Rig rig = new Rig(512)) {
      rig.cache.setPolicy(policy);
      FakeFile file = rig.file(rig.parallel(4 * MILLI), 20_000);
      long[] blocks = new Random(1).longs(1500, 0, 20_000).toArray();
      file.hint(rig.disclosed, blocks);
      long stall = 0;
      for (long block : blocks) {
        stall += file.readBlock(block);
        rig.think(MILLI / 2);
      }

      assertThat(stall).isLessThan(1500 * 4 * MILLI / 50);
      assertThat(rig.fetchedBlocks()).isLessThan(1550);
    }
  }

  @ParameterizedTest
  @EnumSource(PolicyKind.class)
  void noPolicyEjectsABlockToFetchOneThatIsNeededLater(PolicyKind policy) {
    try (Rig rig = new Rig(8)) {
      rig.cache.setPolicy(policy);
      FakeFile file = rig.file(rig.parallel(MILLI), 100);
      LongStream.of(PrefetchTest.apart(8)).forEach(file::readBlock);
      file.hint(rig.disclosed, 0, 2, 4, 6, 8, 10, 12, 14, 50, 0, 2, 4, 6, 8, 10, 12, 14);
      rig.think(100 * MILLI);

      assertThat(rig.reads).hasSize(8);
    }
  }

  @Test
  void conservativeFetchesLessThanAggressive() {
    long[] fetched = new long[2];
    for (int i = 0; i < 2; i++) {
      try (Rig rig = new Rig(30)) {
        rig.cache.setPolicy(i == 0 ? PolicyKind.CONSERVATIVE : PolicyKind.AGGRESSIVE);
        scan(rig, 40, 20, true);
        fetched[i] = rig.fetchedBlocks();
      }
    }
    // MIN: 40 blocks, then 10 for every 39 of the other 760 accesses.
    assertThat(fetched[0]).isBetween(230L, 240L).isLessThan(fetched[1]);
  }

  @Test
  void forestallWaitsWhileNoStallThreatens() {
    long[] ahead = new long[2];
    for (int i = 0; i < 2; i++) {
      try (Rig rig = new Rig(1024)) {
        rig.cache.setPolicy(i == 0 ? PolicyKind.FORESTALL : PolicyKind.AGGRESSIVE);
        Rig.Disks disks = rig.parallel(4 * MILLI);
        disks.device.timings().recordHit(MILLI);
        FakeFile file = rig.file(disks, 1000);
        file.hint(rig.disclosed, PrefetchTest.apart(500));
        for (long block : PrefetchTest.apart(50)) {
          long stall = file.readBlock(block);
          assertThat(block < 20 ? 0 : stall).isZero();
          rig.think(MILLI);
        }
        ahead[i] = rig.reads.size() - 50;
      }
    }
    assertThat(ahead[0]).isBetween(3L, 10L);
    assertThat(ahead[1]).isGreaterThan(100);
  }

  @Test
  void aHintedScanLeavesAnUnhintedWorkingSetAlone() {
    try (Rig rig = new Rig(400)) {
      Rig.Disks disks = rig.parallel(4 * MILLI);
      FakeFile hot = rig.file(disks, 250);
      FakeFile scanned = rig.file(disks, 1000);
      HintSequence hints = rig.cache.newSequence(rig.disclosed);
      Random random = new Random(2);
      for (int pass = 0; pass < 6; pass++) {
        hints.add(scanned.cached, 0, HintSequence.TO_END);
      }
      for (int i = 0; i < 6000; i++) {
        scanned.readBlock(i % 1000);
        hot.readBlock(random.nextInt(250));
      }

      // Plain LRU would miss well over a third of the 6,000.
      assertThat(rig.reads).filteredOn(read -> read.file() == hot).hasSizeLessThan(400);
      assertThat(rig.reads).filteredOn(read -> read.file() == scanned).hasSizeLessThan(2000);
    }
  }

  @Test
  void aSequenceThatNeverComesTrueLosesItsBuffers() {
    try (Rig rig = new Rig(200)) {
      Rig.Disks disks = rig.parallel(4 * MILLI);
      FakeFile hot = rig.file(disks, 198);
      HintSequence wrong = rig.file(disks, 1000).hint(rig.disclosed, PrefetchTest.apart(500));
      rig.think(100 * MILLI);
      assertThat(Insides.blocksValuedBy(wrong)).hasSize(25);

      Random random = new Random(3);
      for (int i = 0; i < 25_000; i++) {
        hot.readBlock(random.nextInt(198));
      }
      assertThat(Insides.blocksValuedBy(wrong)).hasSizeLessThanOrEqualTo(2);
    }
  }

  @Test
  void shrinkingGivesMemoryBack() {
    try (Rig rig = new Rig(8192)) {
      FakeFile file = rig.file(rig.parallel(MILLI), 8192);
      file.readRange(0, 8192 * BLOCK);
      assertThat(Insides.slabsOf(rig.cache).allocatedBytes()).isEqualTo(4 << 20);

      rig.cache.setCapacity(1 << 20);
      assertThat(Insides.slabsOf(rig.cache).allocatedBytes()).isEqualTo(1 << 20);
      assertThat(file.readRange(0, 8192 * BLOCK)).isEqualTo(8192 * BLOCK);
    }
  }

  private static void scan(Rig rig, int blocks, int passes, boolean hinted) {
    FakeFile file = rig.file(rig.new Disks(4 * MILLI, 1, BLOCK, null), blocks);
    HintSequence hints = rig.cache.newSequence(rig.disclosed);
    for (int pass = 0; hinted && pass < passes; pass++) {
      hints.add(file.cached, 0, HintSequence.TO_END);
    }
    for (int i = 0; i < blocks * passes; i++) {
      file.readBlock(i % blocks);
      rig.think(MILLI / 4);
    }
  }
}
