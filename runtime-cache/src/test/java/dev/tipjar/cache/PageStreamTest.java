package dev.tipjar.cache;

import static dev.tipjar.cache.Link.MIB;
import static dev.tipjar.cache.Rig.BLOCK;
import static dev.tipjar.cache.Rig.MILLI;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.cache.Link.Remote;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A long sequential reader, in virtual time. */
class PageStreamTest {
  private static final int READ_BYTES = 64 << 10;

  private final Rig rig = new Rig((int) (16 * MIB / BLOCK));
  private final Link link = new Link(rig);
  private final PageStream stream = rig.cache.newStream(rig.guessed);
  private final Remote file = link.file(256 * MIB);

  @AfterEach
  void close() {
    rig.close();
  }

  @Test
  void aLongRunIsReadInParallelAndTakesNoBuffer() {
    int unforeseen = read(0, 256 * MIB);

    assertThat(unforeseen).as("its proof, and little more").isBetween(64, 80);
    assertThat(link.peakInFlight).isGreaterThan(8);
    assertThat(file.bytesSent).isEqualTo(256 * MIB);
    assertThat(rig.cache.stats().usedBytes()).isZero();
    assertThat(rig.cache.stats().wastedBytes()).isLessThan(MIB);
  }

  @Test
  void aRunThatEndsEarlyWastesAtMostAQuarter() {
    read(0, 40 * MIB);
    read(200 * MIB, READ_BYTES);
    rig.think(1000 * MILLI);

    assertThat(stream.isLeading()).isFalse();
    assertThat(file.bytesSent).isBetween(41 * MIB, 51 * MIB);
  }

  @Test
  void itLeavesAMountThatKeepsNoPagesToTheBlocks() {
    link.keepsPages = false;

    assertThat(read(0, 8 * MIB)).isEqualTo(128);
    assertThat(rig.cache.stats().prefetches()).isZero();
  }

  @Test
  void itLeavesADisclosedFileToItsHints() {
    rig.cache.newSequence(rig.disclosed).add(file.cached, 255 * MIB, BLOCK);

    assertThat(read(0, 8 * MIB)).isEqualTo(128);
  }

  @Test
  void itLeavesLargeReadsToBeSplit() {
    for (long offset = 0; offset < 64 * MIB; offset += 8 * MIB) {
      assertThat(stream.follows(file.cached, offset, (int) (8 * MIB))).isFalse();
      rig.think(10 * MILLI);
    }
  }

  @Test
  void itObeysItsSourcesSwitch() {
    read(0, 8 * MIB);
    rig.guessed.setEnabled(false);
    read(8 * MIB, 8 * MIB);

    assertThat(stream.isLeading()).isFalse();
    assertThat(file.holds(16 * MIB, BLOCK)).isFalse();
  }

  @Test
  void aLoneDiskIsReadInOrderOnceParallelReadsHaveMadeItSeek() {
    link.latencyNanos = 0;
    link.seekNanos = 4 * MILLI;
    link.nanosPerByte = 10;

    read(0, 256 * MIB);

    assertThat(link.seeks).as("of 2,048 pieces").isBetween(2, 150);
  }

  /** Reads as the kernel would answer, and returns how many reads the stream was not ahead of. */
  private int read(long from, long length) {
    int unforeseen = 0;
    for (long offset = from; offset < from + length; offset += READ_BYTES) {
      boolean leading = stream.follows(file.cached, offset, READ_BYTES);
      rig.think(0);
      for (int waits = 0; leading && !file.holds(offset, READ_BYTES) && waits < 1000; waits++) {
        rig.think(MILLI / 4);
      }
      if (!file.holds(offset, READ_BYTES)) {
        unforeseen++;
        file.read(offset, 0, READ_BYTES);
      }
    }
    return unforeseen;
  }
}
