package dev.tipjar.cache;

import static dev.tipjar.cache.FakeMount.MIB;
import static dev.tipjar.cache.Rig.BLOCK;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.cache.FakeMount.Remote;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The chooser on devices drawn at random, in virtual time: from 0.3 to 50 ms, with 1 to 64 lanes,
 * with pages and without.
 */
class AnyDeviceTest {
  private static final long FILE_BYTES = 32 * MIB;
  private static final int READS = 400;
  private static final int LARGE_READ = 128 << 10;

  private enum Work {
    SCATTERED,
    HINTED,
    IN_ORDER
  }

  private record Result(long nanos, long bytes) {}

  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("devices", 12));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void hintedAndOrderedReadsAreNoSlowerAndWasteNothing(long seed) {
    for (Work work : List.of(Work.HINTED, Work.IN_ORDER)) {
      Result alone = run(seed, work, false);
      Result helped = run(seed, work, true);
      assertThat(helped.nanos()).as("%s", work).isLessThan(alone.nanos() * 103 / 100);
      assertThat(helped.bytes()).as("%s", work).isLessThan(alone.bytes() * 11 / 10);
    }
  }

  /** No rule can do better than that without knowing when the program will end. */
  @ParameterizedTest
  @MethodSource("seeds")
  void readsThatNothingForeseesTakeAtMostTwiceAsLong(long seed) {
    assertThat(run(seed, Work.SCATTERED, true).nanos())
        .isLessThan(2 * run(seed, Work.SCATTERED, false).nanos());
  }

  private static Result run(long seed, Work work, boolean helped) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    try (Rig rig = new Rig((int) (2 * FILE_BYTES / BLOCK))) {
      FakeMount mount = new FakeMount(rig);
      mount.latencyNanos = (long) (300_000 * Math.pow(50 / 0.3, random.nextDouble()));
      mount.lanes = 1 << random.nextInt(7);
      mount.keepsPages = random.nextBoolean();
      mount.nanosPerByte = 1 + random.nextInt(10);
      rig.cache.allowBulk(1024 * MIB, () -> 1024 * MIB);
      Remote file = mount.file(FILE_BYTES);
      int length = work == Work.IN_ORDER ? LARGE_READ : BLOCK;
      long[] offsets =
          work == Work.IN_ORDER
              ? LongStream.range(0, FILE_BYTES / length).map(i -> i * length).toArray()
              : random.longs(READS, 0, FILE_BYTES / BLOCK).map(i -> i * BLOCK).toArray();
      if (helped && work == Work.HINTED) {
        HintSequence hints = rig.cache.newSequence(rig.disclosed);
        LongStream.of(offsets).forEach(offset -> hints.add(file.cached, offset, length));
      }
      for (long offset : offsets) {
        if (helped) {
          file.readAsAgent(offset, length);
        } else {
          file.read(offset, 0, length);
        }
      }
      return new Result(rig.nanos(), file.bytesSent);
    }
  }
}
