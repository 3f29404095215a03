package dev.tipjar.cache;

import static dev.tipjar.cache.FakeClient.MIB;
import static dev.tipjar.cache.Rig.BLOCK;
import static dev.tipjar.cache.Rig.MILLI;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.cache.store.HintSource;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** How reads are spread over time and descriptors for different FUSE clients, in virtual time. */
class SuitingTheClientTest {
  private static final int SCATTERED_READS = 300;
  private static final int LARGE_READ = 4 << 20;

  private final Rig rig = new Rig((int) (32 * MIB / BLOCK));
  private final FakeClient client = new FakeClient(rig, 256 * MIB);

  @AfterEach
  void close() {
    rig.close();
  }

  @Test
  void aClientThatStreamsGetsARunOneReadAtATime() {
    readInOrder();
    assertThat(client.peakOnOneDescriptor).isOne();
    assertThat(client.restarts).as("those of the probe").isLessThanOrEqualTo(3);
    assertThat(client.cached.device.runWindow().isLeftToClient()).isTrue();
  }

  @Test
  void aStreamOnASlowLinkIsNeverTriedWithMoreThanFour() {
    client.nanosPerByte = 100;
    readInOrder();
    assertThat(client.peakOnOneDescriptor).isEqualTo(4);
  }

  @Test
  void aClientThatMakesARequestForEachReadGetsARunAllAtOnce() {
    client.streams = false;
    client.nanosPerByte = 1;
    readInOrder();
    assertThat(client.peakOnOneDescriptor).isGreaterThan(8);
  }

  @Test
  void wideReadaheadIsNotTakenForAClientThatStreams() {
    client.streams = false;
    client.nanosPerByte = 1;
    client.cached.device.runWindow().recordUnaided(8 * MIB, 64, 10 * client.latencyNanos, true);
    client.cached.device.runWindow().recordUnaided(8 * MIB, 4, 8 * client.latencyNanos, true);
    readInOrder();
    assertThat(client.peakOnOneDescriptor).isGreaterThan(8);
  }

  @Test
  void aWindowUnderWhichProgressCollapsesCloses() {
    client.streams = false;
    client.nanosPerByte = 1;
    readInOrder();
    client.nanosPerByte = 400;
    for (long offset = 64 * MIB; offset < 96 * MIB; offset += LARGE_READ) {
      client.readThroughCache(offset, LARGE_READ);
    }
    assertThat(client.cached.device.runWindow().reads()).isLessThanOrEqualTo(4);
  }

  @Test
  void neighbouringReadsOfTwoThreadsDoNotWaitForEachOther() {
    client.streams = false;
    rig.execute(() -> client.readThroughCache(MIB, BLOCK));
    rig.think(MILLI);
    client.readThroughCache(MIB + BLOCK, BLOCK);
    assertThat(client.peakOnOneDescriptor).isEqualTo(2);
  }

  @Test
  void scatteredReadsThatOverlapShareTheApplicationsDescriptor() {
    client.streams = false;
    assertThat(readHinted(scattered())).isLessThan(SCATTERED_READS * client.latencyNanos / 8);
    assertThat(client.descriptors()).isOne();
  }

  @Test
  void scatteredReadsThatQueueGetADescriptorEach() {
    assertThat(readHinted(scattered())).isLessThan(SCATTERED_READS * client.latencyNanos / 4);
    assertThat(client.descriptors()).isBetween(8, 17);
  }

  @Test
  void whereNothingOverlapsThemTheyAreMadeOneAtATime() {
    client.wastePerRestart = 4 * MIB;
    long alone = SCATTERED_READS * (4 * MIB + BLOCK) * client.nanosPerByte;
    assertThat(readHinted(scattered())).isLessThanOrEqualTo(alone);
    assertThat(client.cached.device.descriptors().readsPerFile()).isOne();
  }

  @Test
  void whereReadingThroughIsQuickerThanTheHintsTheFileIsSwept() {
    client.wastePerRestart = 4 * MIB;
    rig.cache.allowBulk(1024 * MIB, () -> 1024 * MIB);
    assertThat(readHinted(scattered())).isLessThan(3000 * MILLI);
    assertThat(client.restarts).isLessThan(SCATTERED_READS / 10);
  }

  @Test
  void aSweepTakesOnlyWhatLiesBetweenTheHints() {
    client.wastePerRestart = 4 * MIB;
    rig.cache.allowBulk(1024 * MIB, () -> 1024 * MIB);
    readHinted(
        LongStream.range(0, SCATTERED_READS).map(i -> 100 * MIB + i * 200 * BLOCK).toArray());
    assertThat(rig.cache.bulkBytes()).isBetween(20 * MIB, SCATTERED_READS * 200L * BLOCK);
  }

  @Test
  void aFileTooLargeToPayForIsNotSwept() {
    client.wastePerRestart = 4 * MIB;
    rig.cache.allowBulk(1024 * MIB, () -> 1024 * MIB);
    readHinted(LongStream.of(scattered()).limit(16).toArray());
    assertThat(rig.cache.bulkBytes()).isZero();
  }

  @Test
  void timeAlreadyLostBuysNoSweepThatTakesLongerThanItsHints() {
    client.latencyNanos = MILLI;
    client.wastePerRestart = 128 << 10;
    rig.cache.allowBulk(1024 * MIB, () -> 1024 * MIB);
    HintSequence hints = rig.cache.newSequence(rig.disclosed);
    for (long i = 0; i < 1000; i++) {
      hints.add(client.cached, i * MIB / 4, BLOCK);
      if (i >= 40) {
        client.readThroughCache((i - 40) * MIB / 4, BLOCK);
      }
    }
    assertThat(rig.cache.bulkBytes()).as("a first sample").isLessThan(32 * MIB);
  }

  private void readInOrder() {
    // These reads never pass the cache by, as they would behind a stream.
    rig.cache.source(BlockCache.STREAMS, HintSource.Kind.GUESSED).setEnabled(false);
    for (long offset = 0; offset < 64 * MIB; offset += LARGE_READ) {
      client.readThroughCache(offset, LARGE_READ);
    }
  }

  /** Returns how long the reads took. */
  private long readHinted(long[] offsets) {
    HintSequence hints = rig.cache.newSequence(rig.disclosed);
    for (long offset : offsets) {
      hints.add(client.cached, offset, BLOCK);
    }
    long start = rig.nanos();
    for (long offset : offsets) {
      client.readThroughCache(offset, BLOCK);
    }
    return rig.nanos() - start;
  }

  private static long[] scattered() {
    return new Random(1).longs(SCATTERED_READS, 0, 256 * MIB / BLOCK).map(i -> i * BLOCK).toArray();
  }
}
