package dev.tipjar.cache;

import static dev.tipjar.cache.FakeMount.MIB;
import static dev.tipjar.cache.Rig.BLOCK;
import static dev.tipjar.cache.Rig.MILLI;
import static dev.tipjar.cache.strategy.Strategy.FOLLOW_HINTS;
import static dev.tipjar.cache.strategy.Strategy.STREAM;
import static dev.tipjar.cache.strategy.Strategy.WATCH;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.cache.FakeMount.Remote;
import dev.tipjar.cache.store.HintSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A long sequential reader, in virtual time. */
class StreamTest {
  private static final int READ_BYTES = 64 << 10;

  private final Rig rig = new Rig((int) (16 * MIB / BLOCK));
  private final FakeMount mount = new FakeMount(rig);
  private final Remote file = mount.file(128 * MIB);

  @AfterEach
  void close() {
    rig.close();
  }

  @ParameterizedTest
  @ValueSource(ints = {READ_BYTES, 2 << 20, 8 << 20})
  void aLongRunIsReadInParallelAndTakesNoMoreBuffers(int readBytes) {
    read(0, 128 * MIB, readBytes, readBytes);
    assertThat(file.strategies).containsExactly(FOLLOW_HINTS, STREAM);
    assertThat(mount.peakInFlight).isGreaterThan(8);
    assertThat(file.bytesSent).isEqualTo(128 * MIB);
    assertThat(rig.cache.stats().usedBytes()).isLessThanOrEqualTo(2L * readBytes + 5 * MIB);
    assertThat(rig.cache.stats().wastedBytes()).isLessThan(MIB);
  }

  @Test
  void readsThatStepBackIntoTheLastAreOneRun() {
    read(0, 32 * MIB, READ_BYTES, 30_000);
    assertThat(rig.cache.stats().usedBytes()).isLessThan(5 * MIB);
    assertThat(file.strategies).containsExactly(FOLLOW_HINTS, STREAM);
  }

  @Test
  void twoRunsInOneFileAreBothStreamed() {
    for (long offset = 0; offset < 16 * MIB; offset += READ_BYTES) {
      file.readAsAgent(offset, READ_BYTES);
      file.readAsAgent(64 * MIB + offset, READ_BYTES);
    }
    rig.think(100 * MILLI);
    assertThat(file.holds(16 * MIB, (int) MIB)).isTrue();
    assertThat(file.holds(80 * MIB, (int) MIB)).isTrue();
  }

  @Test
  void aRunThatEndsEarlyWastesAtMostAQuarter() {
    read(0, 40 * MIB);
    read(100 * MIB, READ_BYTES);
    rig.think(1000 * MILLI);
    assertThat(rig.cache.strategyOf(file.cached)).isEqualTo(FOLLOW_HINTS);
    assertThat(file.bytesSent).isBetween(41 * MIB, 51 * MIB);
  }

  @Test
  void itLeavesAMountThatKeepsNoPagesToTheBlocks() {
    mount.keepsPages = false;
    read(0, 8 * MIB);
    assertThat(file.strategies).containsExactly(FOLLOW_HINTS);
    assertThat(rig.cache.stats().prefetches()).isZero();
  }

  @Test
  void disclosedReadsAreLeftToTheirHints() {
    rig.cache.newSequence(rig.disclosed).add(file.cached, 0, 8 * MIB);
    read(0, 8 * MIB);
    assertThat(file.strategies).containsExactly(FOLLOW_HINTS);
  }

  @Test
  void aDisclosedRangeElsewhereDoesNotKeepItAway() {
    rig.cache.newSequence(rig.disclosed).add(file.cached, 127 * MIB, BLOCK);
    read(0, 8 * MIB);
    assertThat(file.strategies).endsWith(STREAM);
  }

  @Test
  void itObeysItsSourcesSwitch() {
    read(0, 8 * MIB);
    rig.cache.source(BlockCache.STREAMS, HintSource.Kind.GUESSED).setEnabled(false);
    read(8 * MIB, 8 * MIB);
    assertThat(file.strategies).endsWith(STREAM, FOLLOW_HINTS);
    assertThat(file.holds(16 * MIB, BLOCK)).isFalse();
  }

  @Test
  void helpThatDoesNoBetterThanTheProgramAloneStopsAndIsRarelyTriedAgain() {
    mount.lanes = 1;
    long pieceNanos = mount.latencyNanos + (128 << 10) * mount.nanosPerByte;
    rig.cache.reportUnaided(file.cached, 4 * MIB, 4, 32 * pieceNanos);
    read(0, 128 * MIB, 1 << 20, 1 << 20);
    assertThat(file.strategies).contains(WATCH);
    assertThat(rig.cache.stats().prefetchedBytes()).isLessThan(64 * MIB);
  }

  @Test
  void aLoneDiskIsReadInOrderOnceParallelReadsHaveMadeItSeek() {
    mount.latencyNanos = 0;
    mount.seekNanos = 4 * MILLI;
    mount.nanosPerByte = 10;
    read(0, 128 * MIB);
    assertThat(mount.seeks).as("of 1,024 pieces").isBetween(2, 150);
  }

  private void read(long from, long length) {
    read(from, length, READ_BYTES, READ_BYTES);
  }

  private void read(long from, long length, int readBytes, int step) {
    for (long offset = from; offset + readBytes <= from + length; offset += step) {
      file.readAsAgent(offset, readBytes);
    }
  }
}
