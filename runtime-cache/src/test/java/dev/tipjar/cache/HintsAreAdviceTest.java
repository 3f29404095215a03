package dev.tipjar.cache;

import static dev.tipjar.cache.Rig.BLOCK;
import static dev.tipjar.cache.Rig.MILLI;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.cache.Rig.FakeFile;
import dev.tipjar.cache.event.ReadEvent;
import dev.tipjar.cache.event.ReadListener;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.Landing;
import dev.tipjar.cache.store.Outcome;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Reads that depart from their hints, and hints that name nothing. */
class HintsAreAdviceTest {
  private final Rig rig = new Rig(512);
  private final Rig.Disks disks = rig.parallel(4 * MILLI);
  private final FakeFile file = rig.file(disks, 4000);
  private final long[] plan = PrefetchTest.apart(2000);

  @AfterEach
  void close() {
    rig.close();
  }

  @Test
  void followsReadsThatSkipSomeHints() {
    file.hint(rig.disclosed, plan);
    rig.think(0);
    for (int i = 0; i < plan.length; i += 3) {
      read(plan[i]);
    }
    assertThat(rig.cache.stats().misses()).isLessThan(plan.length / 3 / 10);
  }

  @Test
  void followsALongJumpAfterThreeReads() {
    file.hint(rig.disclosed, plan);
    rig.think(0);
    for (int i = 0; i < plan.length; i = i == 100 ? 1500 : i + 1) {
      read(plan[i]);
    }
    assertThat(rig.cache.stats().misses()).isEqualTo(3);
  }

  @Test
  void isNotThrownByStrayOrRepeatedReads() {
    HintSequence hints = file.hint(rig.disclosed, plan);
    hints.add(file.cached, 0, HintSequence.TO_END);
    rig.think(0);
    for (int i = 0; i < 500; i++) {
      read(plan[i]);
      read(plan[i % 50 == 0 ? 1999 - i : i / 2]);
    }
    assertThat(hints.unreadBlocks()).isEqualTo(1500 + 4000);
  }

  @Test
  void followsReadsThatAreReorderedLocally() {
    file.hint(rig.disclosed, plan);
    rig.think(0);
    List<Long> order = new ArrayList<>(LongStream.of(plan).boxed().toList());
    for (int i = 0; i < order.size(); i += 10) {
      Collections.shuffle(order.subList(i, i + 10), new Random(i));
    }
    order.forEach(this::read);

    assertThat(rig.cache.stats().misses()).isLessThan(20);
    assertThat(rig.fetchedBlocks()).isEqualTo(plan.length);
  }

  @Test
  void ignoresMissingFilesAndRangesPastTheEnd() {
    rig.paths.put("/file", file);
    HintSequence hints = rig.cache.newSequence(rig.disclosed);
    hints.add("/missing", 0, HintSequence.TO_END);
    hints.add("/file", 5000L * BLOCK, BLOCK);
    hints.add("/file", -1, BLOCK);
    hints.add("/file", Long.MAX_VALUE, Long.MAX_VALUE);
    hints.add("/file", 3999L * BLOCK, 100 * BLOCK);
    rig.think(100 * MILLI);

    assertThat(rig.fetchedBlocks()).isEqualTo(1);
    assertThat(file.readBlock(3999)).isZero();
    assertThat(hints.unreadBlocks()).isZero();
  }

  @Test
  void looksUpNamedFilesInParallelButOnlySoManyAhead() {
    HintSequence hints = rig.cache.newSequence(rig.disclosed);
    for (int i = 0; i < 300; i++) {
      rig.paths.put("/" + i, rig.file(disks, 1));
      hints.add("/" + i, 0, HintSequence.TO_END);
    }
    rig.think(MILLI / 2);
    assertThat(rig.lookUps).hasSize(64);

    rig.think(100 * MILLI);
    for (int i = 0; i < 300; i++) {
      assertThat(rig.paths.get("/" + i).readBlock(0)).isZero();
      rig.think(MILLI);
    }
    assertThat(rig.lookUps).hasSize(300);
  }

  @Test
  void hintsPassToTheNextVersionOfAFile() {
    file.hint(rig.disclosed, 10, 20);
    rig.think(10 * MILLI);
    file.rewrite(100 * BLOCK, Landing.JVM);
    rig.cache.schedule();
    rig.think(10 * MILLI);

    assertThat(file.readBlock(10) + file.readBlock(20)).isZero();
  }

  @Test
  void dropsAndCountsHintsPastTheLimitUntilSomeAreRead() {
    try (Rig small = new Rig(64, 106)) {
      FakeFile other = small.file(small.parallel(MILLI), 400);
      HintSequence hints = other.hint(small.disclosed, PrefetchTest.apart(150));
      assertThat(hints.unreadBlocks()).isEqualTo(100);
      assertThat(small.cache.stats().droppedHints()).isEqualTo(50);

      other.readBlock(0);
      hints.add(other.cached, 399L * BLOCK, BLOCK);
      assertThat(small.cache.stats().droppedHints()).isEqualTo(50);
    }
  }

  @Test
  void findsItsPlaceAmongAMillionRanges() {
    CachedFile huge = rig.cache.addFile(disks.device, file, Landing.KERNEL, 1L << 50, null);
    long[] blocks = new Random(4).longs(1_000_000, 0, 1L << 40).toArray();
    HintSequence hints = rig.cache.newSequence(rig.disclosed);
    for (long block : blocks) {
      hints.add(huge, block * BLOCK, 2 * BLOCK);
    }
    for (int i = 900_000; i < 900_010; i++) {
      rig.cache.report(
          ReadEvent.ofKernel(
              huge, blocks[i] * BLOCK, 2 * BLOCK, Outcome.MISS, 0, MILLI, ReadListener.NONE));
    }

    assertThat(rig.cache.stats().droppedHints()).isZero();
    assertThat(hints.unreadBlocks()).isEqualTo(2 * (100_000 - 10));
  }

  private void read(long block) {
    file.readBlock(block);
    rig.think(MILLI / 2);
  }
}
