package dev.tipjar.cache;

import static dev.tipjar.cache.FakeMount.MIB;
import static dev.tipjar.cache.Rig.BLOCK;
import static dev.tipjar.cache.Rig.MILLI;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.cache.FakeMount.Remote;
import dev.tipjar.cache.event.ReadListener;
import dev.tipjar.cache.store.HintSource;
import dev.tipjar.cache.store.Invariants;
import dev.tipjar.cache.store.Outcome;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Bulk fetch on a link with 2 ms of latency, in virtual time. */
class BulkFetchTest {
  private static final long PLENTY = 1L << 40;

  private final Rig rig = new Rig((int) (16 * MIB / BLOCK));
  private final BlockCache cache = rig.cache;
  private final FakeMount mount = new FakeMount(rig);
  private final Random random = new Random(11);
  private long pageRoom = PLENTY;

  BulkFetchTest() {
    allow(PLENTY);
  }

  @AfterEach
  void close() {
    rig.close();
  }

  @Test
  void denseMissesFetchTheRestIntoThePageCache() {
    Remote file = mount.file(8 * MIB);

    assertThat(file.readRandomly(2000)).isLessThan(40);
    assertThat(file.bytesSent).isBetween(8 * MIB, 9 * MIB);
    assertThat(cache.stats().usedBytes())
        .as("only what was read")
        .isLessThanOrEqualTo(2000 * BLOCK);
  }

  @Test
  void withoutPagesTheRestGoesToBuffers() {
    mount.keepsPages = false;
    Remote file = mount.file(8 * MIB);

    assertThat(file.readRandomly(2000)).isLessThan(60);
    assertThat(file.bytesSent).isBetween(8 * MIB, 9 * MIB);
    Invariants.check(cache, List.of());
  }

  @Test
  void itWaitsUntilTheStallExceedsTheCostAtTheMeasuredBandwidth() {
    mount.nanosPerByte = 50;
    Remote file = mount.file(40 * MIB);

    file.readRandomly(500);
    assertThat(cache.bulkBytes()).as("a sample, after 1 s of 2").isBetween(1L, 8 * MIB);
    file.readRandomly(1500);
    assertThat(cache.bulkBytes()).isGreaterThan(30 * MIB);
  }

  @Test
  void aFewReadsOfAHugeFileFetchNothing() {
    Remote file = mount.file(1L << 36);

    file.readRandomly(1000);
    for (long step = 1L << 35; step >= BLOCK; step /= 2) {
      file.readAt(step);
    }

    assertThat(cache.bulkBytes()).isZero();
  }

  @Test
  void aHotRegionOfAHugeFileIsFetchedAlone() {
    Remote file = mount.file(1L << 36);

    assertThat(file.readRandomly(500, 1L << 35, MIB / 2)).isLessThan(25);
    assertThat(cache.bulkBytes()).isBetween(MIB / 4, MIB / 2);
  }

  @Test
  void itNeverStartsWhileHintsForeseeNearlyEveryRead() {
    Remote file = mount.file(32 * MIB);
    HintSequence hints = cache.newSequence(cache.source("seer", HintSource.Kind.FORETOLD));
    long[] offsets = random.longs(3000, 0, 32 * MIB / BLOCK).map(block -> block * BLOCK).toArray();
    for (long offset : offsets) {
      hints.add(file.cached, offset, BLOCK);
    }

    int stalls = 0;
    for (int i = 0; i < offsets.length; i++) {
      file.readAt(offsets[i]);
      stalls += i % 20 == 19 ? file.readRandomly(1) : 0;
    }

    assertThat(stalls).as("enough to pay for the file several times").isGreaterThan(100);
    assertThat(cache.bulkBytes()).isZero();
  }

  @Test
  void aDisclosedRangeThatIsNeverReadDoesNotKeepItAway() {
    Remote file = mount.file(8 * MIB);
    cache.newSequence(rig.disclosed).add(file.cached, 8 * MIB - BLOCK, BLOCK);
    assertThat(file.readRandomly(300, 0, 4 * MIB)).isLessThan(40);
  }

  @Test
  void aRegionThatHasBeenFetchedIsNotCountedAgainWithItsFile() {
    Remote file = mount.file(74 * MIB);
    for (long region = 0; region < 8 * MIB; region += MIB / 2) {
      file.readRandomly(30, region, MIB / 2);
    }
    assertThat(cache.bulkBytes()).isBetween(4 * MIB, 8 * MIB);
    file.readRandomly(1000);
    assertThat(cache.bulkBytes()).isBetween(70 * MIB, 74 * MIB);
  }

  @Test
  void hintsThatCostMoreThanTheySaveGiveWayToIt() {
    Remote dear = mount.file(8 * MIB);
    holdUpAndForesee(dear, 5);
    assertThat(dear.bytesSent).isGreaterThanOrEqualTo(8 * MIB);
  }

  @Test
  void itWaitsForASourceThatIsGettingReady() {
    cache.expectHintsWithin(1000 * MILLI);
    assertThat(mount.file(MIB).readRandomly(70)).as("a small first file").isLessThan(20);
    Remote file = mount.file(10 * MIB);
    file.readRandomly(70);
    assertThat(cache.bulkBytes()).isLessThanOrEqualTo(MIB);
    cache.expectHintsWithin(0);
    assertThat(file.readRandomly(200)).isLessThan(20);
  }

  @Test
  void whatHintsHaveShownOnOneFileCarriesOverToTheNext() {
    holdUpAndForesee(mount.file(64 * MIB), 100);
    mount.file(8 * MIB).readRandomly(10);
    assertThat(cache.bulkBytes()).isZero();
  }

  @Test
  void aShortLapseOfHintsThatHaveLongWorkedFetchesNothing() {
    holdUpAndForesee(mount.file(64 * MIB), 100);
    Remote file = mount.file(10 * MIB);
    file.readRandomly(60);
    assertThat(cache.bulkBytes()).isZero();
    assertThat(file.readRandomly(2000)).as("a lasting one does").isLessThan(300);
  }

  @Test
  void aFileIsNotFetchedWhereTheOneBeforeItWasNearlyDoneWith() {
    allow(0);
    mount.file(32 * MIB).readRandomly(40);
    allow(PLENTY);
    Remote file = mount.file(32 * MIB);
    file.readRandomly(40);
    assertThat(cache.bulkBytes()).isZero();
    assertThat(file.readRandomly(500)).as("once it outlasts that one").isLessThan(60);
  }

  @Test
  void aFileThatWasFetchedDoesNotDelayTheFetchOfTheNext() {
    int first = mount.file(8 * MIB).readRandomly(200);
    for (int i = 0; i < 10; i++) {
      assertThat(mount.file(8 * MIB).readRandomly(200)).isLessThanOrEqualTo(first + 2);
    }
  }

  @Test
  void itStopsAtItsLimitUntilThatIsRaised() {
    allow(3 * MIB);
    Remote file = mount.file(8 * MIB);

    file.readRandomly(300);
    assertThat(cache.bulkBytes()).isEqualTo(3 * MIB);
    allow(PLENTY);
    file.readRandomly(300);
    assertThat(cache.bulkBytes()).isGreaterThan(7 * MIB);
  }

  @Test
  void switchedOffItFetchesNothing() {
    cache.source(BlockCache.BULK, HintSource.Kind.GUESSED).setEnabled(false);

    mount.file(8 * MIB).readRandomly(300);

    assertThat(cache.stats().prefetches()).isZero();
  }

  @Test
  void aFileThatFitsNoMemoryIsNotFetched() {
    pageRoom = MIB / 4;
    Remote file = mount.file(512 * MIB);

    file.readRandomly(1500);

    assertThat(cache.bulkBytes()).isZero();
  }

  @Test
  void itEvictsNoHintedBlock() {
    mount.keepsPages = false;
    Remote wanted = mount.file(12 * MIB);
    for (long offset = 0; offset < 12 * MIB; offset += MIB) {
      cache.read(wanted.cached, offset, (int) MIB, new byte[(int) MIB], 0, ReadListener.NONE);
    }
    cache.newSequence(rig.disclosed).add(wanted.cached, 0, HintSequence.TO_END);
    long before = cache.bulkBytes();

    mount.file(8 * MIB).readRandomly(200);
    rig.think(100 * MILLI);

    assertThat(cache.bulkBytes() - before).isBetween(3 * MIB, 4 * MIB);
    int missing = 0;
    for (long offset = 0; offset < 12 * MIB; offset += BLOCK) {
      missing += cache.probe(wanted.cached, offset, BLOCK) == Outcome.HIT ? 0 : 1;
    }
    assertThat(missing).as("at most one for each demand").isLessThanOrEqualTo(200);
  }

  @Test
  void aClosedFileIsTakenUpAgainAtItsNextMiss() {
    Remote file = mount.file(64 * MIB);
    while (cache.bulkBytes() == 0) {
      file.readRandomly(1);
    }

    file.closed = true;
    rig.think(1000 * MILLI);
    assertThat(file.bytesSent).isLessThan(10 * MIB);
    file.closed = false;
    file.readRandomly(500);

    assertThat(file.pages.cardinality()).isEqualTo(64 * MIB / BLOCK);
  }

  private void allow(long limitBytes) {
    cache.allowBulk(limitBytes, () -> pageRoom);
  }

  /** Twenty times, 10 ms go into finding so many reads, and one more is missed. */
  private void holdUpAndForesee(Remote file, int reads) {
    HintSequence hints = cache.newSequence(cache.source("seer", HintSource.Kind.FORETOLD));
    long offset = 0;
    for (int round = 0; round < 20; round++) {
      for (int i = 0; i < reads; i++) {
        hints.add(file.cached, offset + 2L * i * BLOCK, BLOCK);
      }
      rig.think(10 * MILLI);
      cache.heldForSearch(file.cached, 10 * MILLI);
      file.readRandomly(1, 4 * MIB, 4 * MIB);
      for (int i = 0; i < reads; i++, offset += 2 * BLOCK) {
        file.readAt(offset);
      }
    }
  }
}
