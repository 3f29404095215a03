package dev.tipjar.cache;

import static dev.tipjar.cache.Link.MIB;
import static dev.tipjar.cache.Rig.BLOCK;
import static dev.tipjar.cache.Rig.MILLI;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.cache.Link.Remote;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Bulk fetch on a link with 2 ms of latency, in virtual time. */
class BulkFetchTest {
  private static final long PLENTY = 1L << 40;

  private final Rig rig = new Rig((int) (16 * MIB / BLOCK));
  private final BlockCache cache = rig.cache;
  private final Link link = new Link(rig);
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
    Remote file = link.file(8 * MIB);

    assertThat(file.readRandomly(2000)).isLessThan(40);
    assertThat(file.bytesSent).isBetween(8 * MIB, 9 * MIB);
    assertThat(cache.stats().usedBytes())
        .as("only what was read")
        .isLessThanOrEqualTo(2000 * BLOCK);
  }

  @Test
  void withoutPagesTheRestGoesToBuffers() {
    link.keepsPages = false;
    Remote file = link.file(8 * MIB);

    assertThat(file.readRandomly(2000)).isLessThan(60);
    assertThat(file.bytesSent).isBetween(8 * MIB, 9 * MIB);
    Invariants.check(cache, List.of());
  }

  @Test
  void itWaitsUntilTheStallExceedsTheCostAtTheMeasuredBandwidth() {
    link.nanosPerByte = 50;
    Remote file = link.file(40 * MIB);

    file.readRandomly(500);
    assertThat(cache.bulkBytes()).as("a sample, after 1 s of 2").isBetween(1L, 8 * MIB);
    file.readRandomly(1500);
    assertThat(cache.bulkBytes()).isGreaterThan(36 * MIB);
  }

  @Test
  void aFewReadsOfAHugeFileFetchNothing() {
    Remote file = link.file(1L << 36);

    file.readRandomly(1000);
    for (long step = 1L << 35; step >= BLOCK; step /= 2) {
      file.readAt(step);
    }

    assertThat(cache.bulkBytes()).isZero();
  }

  @Test
  void aHotRegionOfAHugeFileIsFetchedAlone() {
    Remote file = link.file(1L << 36);

    assertThat(file.readRandomly(500, 1L << 35, MIB / 2)).isLessThan(25);
    assertThat(cache.bulkBytes()).isBetween(MIB / 4, MIB / 2);
  }

  @Test
  void itNeverStartsWhileHintsForeseeNearlyEveryRead() {
    Remote file = link.file(32 * MIB);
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
  void itLeavesAFileAloneWhoseReadsAreDisclosed() {
    Remote file = link.file(8 * MIB);
    cache.newSequence(rig.disclosed).add(file.cached, 8 * MIB - BLOCK, BLOCK);

    file.readRandomly(300, 0, 4 * MIB);

    assertThat(cache.bulkBytes()).isZero();
  }

  @Test
  void timeSpentFindingHintsCountsOnlyIfTheySaveLittle() {
    Remote cheap = link.file(8 * MIB);
    Remote dear = link.file(8 * MIB);

    holdUpAndForesee(cheap, 100);
    assertThat(cache.bulkBytes()).isZero();
    holdUpAndForesee(dear, 5);
    assertThat(dear.bytesSent).isGreaterThanOrEqualTo(8 * MIB);
  }

  @Test
  void itIsExpectedOnlyWhereMissesAreCharged() {
    Remote small = link.file(32 * MIB);
    Remote huge = link.file(1L << 36);
    small.readRandomly(3);
    huge.readRandomly(3);
    assertThat(cache.expectsBulk(small.cached)).isTrue();
    assertThat(cache.expectsBulk(huge.cached)).isFalse();

    HintSequence hints = cache.newSequence(rig.guessed);
    hints.add(small.cached, 0, 100L * BLOCK);
    for (long block = 0; block < 100; block++) {
      small.readAt(block * BLOCK);
    }
    assertThat(cache.expectsBulk(small.cached)).as("where the pattern may have ended").isTrue();

    hints.add(small.cached, 100L * BLOCK, 500L * BLOCK);
    for (long block = 100; block < 600; block++) {
      small.readAt(block * BLOCK);
      if (block % 20 == 0) {
        small.readAt((2000 + block) * BLOCK);
      }
    }

    assertThat(cache.expectsBulk(small.cached)).as("where it goes on").isFalse();
  }

  @Test
  void itIsNotExpectedWhereItsRoundTripsWouldTakeLong() {
    link.latencyNanos = 20 * MILLI;
    Remote file = link.file(100 * MIB);
    file.readRandomly(3);

    assertThat(cache.expectsBulk(file.cached)).isFalse();
  }

  @Test
  void itStopsAtItsLimitUntilThatIsRaised() {
    allow(3 * MIB);
    Remote file = link.file(8 * MIB);

    file.readRandomly(300);
    assertThat(cache.bulkBytes()).isEqualTo(3 * MIB);
    allow(PLENTY);
    file.readRandomly(300);
    assertThat(cache.bulkBytes()).isGreaterThan(7 * MIB);
  }

  @Test
  void switchedOffItFetchesNothing() {
    cache.source(BlockCache.BULK, HintSource.Kind.GUESSED).setEnabled(false);

    link.file(8 * MIB).readRandomly(300);

    assertThat(cache.stats().prefetches()).isZero();
  }

  @Test
  void aFileThatFitsNoMemoryIsNotFetched() {
    pageRoom = MIB / 4;
    Remote file = link.file(512 * MIB);

    file.readRandomly(1500);

    assertThat(cache.bulkBytes()).isZero();
  }

  @Test
  void itEvictsNoHintedBlock() {
    link.keepsPages = false;
    Remote wanted = link.file(12 * MIB);
    for (long offset = 0; offset < 12 * MIB; offset += MIB) {
      cache.read(wanted.cached, offset, (int) MIB, new byte[(int) MIB], 0, AccessObserver.NONE);
    }
    cache.newSequence(rig.disclosed).add(wanted.cached, 0, HintSequence.TO_END);
    long before = cache.bulkBytes();

    link.file(8 * MIB).readRandomly(200);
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
    Remote file = link.file(64 * MIB);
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

  /** Twenty times, 10 ms go into finding so many reads. */
  private void holdUpAndForesee(Remote file, int reads) {
    HintSequence hints = cache.newSequence(cache.source("seer", HintSource.Kind.FORETOLD));
    long offset = 0;
    for (int round = 0; round < 20; round++) {
      for (int i = 0; i < reads; i++) {
        hints.add(file.cached, offset + 2L * i * BLOCK, BLOCK);
      }
      rig.think(10 * MILLI);
      cache.heldUp(file.cached, offset, 10 * MILLI);
      for (int i = 0; i < reads; i++, offset += 2 * BLOCK) {
        file.readAt(offset);
      }
    }
  }
}
