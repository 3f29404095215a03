package dev.tipjar.cache;

import static dev.tipjar.cache.Rig.BLOCK;
import static dev.tipjar.cache.Rig.MILLI;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.cache.Rig.FakeFile;
import dev.tipjar.cache.Rig.Read;
import dev.tipjar.cache.device.Geometry;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Queues, striping and depth. */
class DevicesTest {
  private static final int STRIPE = 8 * BLOCK;

  private final Rig rig = new Rig(8192);

  @AfterEach
  void close() {
    rig.close();
  }

  @Test
  void sweepsADiskInOneDirectionWithTwoReadsOutstanding() {
    Rig.Disks disk = striped(1, true);
    FakeFile file = rig.file(disk, 100);
    HintSequence hints = file.hint(rig.disclosed, 50, 30, 90, 70);
    rig.think(0);
    hints.add(file.cached, 10 * BLOCK, BLOCK);
    hints.add(file.cached, 80 * BLOCK, BLOCK);
    rig.think(100 * MILLI);

    assertThat(rig.reads).extracting(Read::block).containsExactly(30L, 50L, 70L, 80L, 90L, 10L);
    assertThat(disk.peakInFlight).isEqualTo(2);
  }

  @Test
  void looksPastABusyDisk() {
    FakeFile file = rig.file(striped(2, true), 400);
    file.hint(rig.disclosed, 0, 16, 32, 48, 64, 80, 96, 112, 8, 24);
    rig.think(0);

    assertThat(rig.reads).extracting(Read::block).containsExactlyInAnyOrder(0L, 16L, 8L, 24L);
  }

  @Test
  void mergesNoFurtherThanAStripeUnit() {
    FakeFile file = rig.file(striped(4, true), 32);
    rig.cache.newSequence(rig.disclosed).add(file.cached, 0, HintSequence.TO_END);
    rig.think(0);

    assertThat(rig.reads).hasSize(4).allMatch(read -> read.blocks() == 8);
  }

  @Test
  void keepsTenDisksBusyWhenToldTheirGeometry() {
    assertThat(utilisation(striped(10, true), 10)).isGreaterThan(0.88);
  }

  @Test
  void findsADepthThatKeepsTenDisksBusyWhenNotTold() {
    Rig.Disks disks = striped(10, false);
    assertThat(utilisation(disks, 10)).isGreaterThan(0.8);
    assertThat(disks.device.depth()).isGreaterThanOrEqualTo(32);
  }

  @Test
  void findsThatDepthBuysNothingOnOneDisk() {
    Rig.Disks disk = striped(1, false);
    assertThat(utilisation(disk, 1)).isGreaterThan(0.99);
    assertThat(disk.device.depth()).isLessThanOrEqualTo(4);
  }

  @Test
  void keepsTheDevicesOwnQueueShortWhileDemandsKeepComing() {
    Rig.Disks disks = striped(10, false);
    disks.device.assumeDepth(128);
    FakeFile file = rig.file(disks, 6000);
    file.readBlock(1);
    file.hint(rig.disclosed, new Random(6).longs(250, 0, 3000).map(block -> block * 2).toArray());
    for (int block = 3; block < 6000; block += 202) {
      file.readBlock(block);
    }

    assertThat(disks.peakInFlight).isBetween(30, 33);
  }

  @Test
  void devicesOfDifferentSpeedGetTheirOwnHorizons() {
    for (long latency : new long[] {MILLI, 10 * MILLI}) {
      Rig.Disks disks = rig.parallel(latency);
      disks.device.timings().recordHit(MILLI / 10);
      FakeFile file = rig.file(disks, 1000);
      file.readBlock(999);
      file.hint(rig.disclosed, PrefetchTest.apart(400));
      rig.think(1000 * MILLI);

      assertThat(rig.reads)
          .filteredOn(read -> read.file() == file && !read.byApplication())
          .hasSize((int) (10 * latency / MILLI));
    }
  }

  @Test
  void aStuckDeviceDoesNotHoldUpAnother() {
    rig.file(rig.parallel(Long.MAX_VALUE / 2), 4000).hint(rig.disclosed, PrefetchTest.apart(2000));
    FakeFile file = rig.file(rig.parallel(MILLI), 1000);
    file.hint(rig.disclosed, PrefetchTest.apart(500));
    rig.think(0);

    assertThat(LongStream.of(PrefetchTest.apart(500)).map(file::readBlock).sum())
        .isLessThan(500 * MILLI / 10);
  }

  private Rig.Disks striped(int disks, boolean told) {
    return rig.new Disks(4 * MILLI, disks, STRIPE, told ? new Geometry(disks, STRIPE) : null);
  }

  /** The share of the disks' time that went into reading hinted random blocks. */
  private double utilisation(Rig.Disks disks, int count) {
    FakeFile file = rig.file(disks, 60_000);
    long[] blocks = new Random(5).longs(3000, 0, 30_000).map(block -> block * 2).toArray();
    file.hint(rig.disclosed, blocks);
    long start = rig.nanos();
    LongStream.of(blocks).forEach(file::readBlock);
    return (double) rig.reads.size() * disks.latency / count / (rig.nanos() - start);
  }
}
