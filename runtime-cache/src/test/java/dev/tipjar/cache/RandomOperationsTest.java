package dev.tipjar.cache;

import static dev.tipjar.cache.Rig.BLOCK;
import static dev.tipjar.cache.Rig.MILLI;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.cache.Rig.FakeFile;
import dev.tipjar.cache.device.Geometry;
import dev.tipjar.cache.event.ReadEvent;
import dev.tipjar.cache.event.ReadListener;
import dev.tipjar.cache.plan.PolicyKind;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.Insides;
import dev.tipjar.cache.store.Invariants;
import dev.tipjar.cache.store.Landing;
import dev.tipjar.cache.store.Outcome;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded operations against plain byte arrays, with the invariants checked after each. */
class RandomOperationsTest {
  private final List<FakeFile> files = new ArrayList<>();
  private final List<HintSequence> sequences = new ArrayList<>();
  private final ArrayDeque<Range> promised = new ArrayDeque<>();
  private Random random;
  private Rig rig;

  private record Range(FakeFile file, long offset, int length) {}

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("seeds", 16));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everyAnswerIsRightAndNothingLeaks(int seed) {
    random = new Random(seed * 7919L);
    try (Rig opened = new Rig(8 + random.nextInt(200), 300)) {
      rig = opened;
      rig.cache.setPolicy(PolicyKind.values()[seed % PolicyKind.values().length]);
      for (int i = 0; i < 4; i++) {
        Geometry geometry = i % 2 == 0 ? null : new Geometry(3, 4 * BLOCK);
        Rig.Disks disks = rig.new Disks((i + 1) * MILLI, i, 4 * BLOCK, geometry);
        FakeFile file = rig.new FakeFile(disks, 1 + random.nextInt(150 * BLOCK), Landing.JVM);
        file.fails = () -> random.nextInt(40) == 0;
        files.add(file);
        rig.paths.put("/" + i, file);
        sequences.add(rig.cache.newSequence(i < 2 ? rig.disclosed : rig.guessed));
      }
      for (int step = 0; step < 1500; step++) {
        operate();
        Invariants.check(rig.cache, sequences);
      }
      CacheStats stats = rig.cache.stats();
      assertThat(stats.hits()).isPositive();
      assertThat(stats.prefetches()).isPositive();
      assertThat(stats.wastedBytes()).isNotNegative();

      sequences.forEach(HintSequence::withdraw);
      files.forEach(file -> rig.cache.retire(file.cached));
      rig.cache.setDepthLimit(100);
      rig.think(10_000 * MILLI);
      assertThat(rig.cache.stats().usedBytes()).isZero();
      assertThat(Insides.slabsOf(rig.cache).takenSlots()).isZero();
      assertThat(rig.cache.hasNames()).isFalse();
    }
  }

  private void operate() {
    int dice = random.nextInt(100);
    if (dice < 35 && !promised.isEmpty()) {
      read(promised.remove());
    } else if (dice < 55) {
      read(anyRange());
    } else if (dice < 85) {
      hint();
    } else if (dice < 92) {
      rig.think(random.nextInt(5) * MILLI);
    } else if (dice < 95) {
      any(sequences).withdraw();
    } else if (dice < 97) {
      Landing landing = random.nextInt(4) == 0 ? Landing.KERNEL : Landing.JVM;
      any(files).rewrite(1 + random.nextInt(150 * BLOCK), landing);
    } else if (dice < 98) {
      rig.cache.setCapacity((8L + random.nextInt(200)) * BLOCK);
    } else if (dice < 99) {
      rig.cache.setDepthLimit(random.nextInt(8));
    } else {
      rig.cache.setLinear(random.nextBoolean());
    }
  }

  private void hint() {
    Range range = anyRange();
    int which = random.nextBoolean() ? 0 : random.nextInt(sequences.size());
    long length = random.nextInt(20) == 0 ? HintSequence.TO_END : range.length();
    if (random.nextInt(3) > 0) {
      sequences.get(which).add(range.file().cached, range.offset(), length);
    } else {
      int name = random.nextInt(10) == 0 ? 99 : files.indexOf(range.file());
      sequences.get(which).add("/" + name, range.offset(), length);
    }
    if (which == 0) {
      promised.add(range);
    }
  }

  private void read(Range range) {
    CachedFile file = range.file().cached;
    if (file.landing() == Landing.JVM) {
      range.file().readRange(range.offset(), range.length());
    } else if (range.offset() < file.size()) {
      int length = (int) Math.min(range.length(), file.size() - range.offset());
      Outcome found = rig.cache.probe(file, range.offset(), length);
      rig.cache.report(
          ReadEvent.ofKernel(
              file,
              range.offset(),
              length,
              found,
              rig.nanos(),
              found == Outcome.HIT ? 0 : MILLI,
              ReadListener.NONE));
    }
  }

  private Range anyRange() {
    FakeFile file = any(files);
    int length = 1 + random.nextInt(random.nextInt(10) == 0 ? 80 * BLOCK : 3 * BLOCK);
    return new Range(file, random.nextInt(file.bytes.length + BLOCK), length);
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
