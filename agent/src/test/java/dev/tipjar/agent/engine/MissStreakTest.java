package dev.tipjar.agent.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.cache.Access;
import dev.tipjar.cache.AccessObserver;
import dev.tipjar.cache.BlockCache;
import dev.tipjar.cache.CachedFile;
import dev.tipjar.cache.Clock;
import dev.tipjar.cache.Landing;
import dev.tipjar.cache.Outcome;
import dev.tipjar.cache.Settings;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MissStreakTest {
  private final BlockCache cache =
      new BlockCache(
          new Settings(1 << 20, 4096, 200_000, 100),
          Clock.SYSTEM,
          new Workers(null, 1, () -> {}, () -> {}, () -> {}),
          path -> null);
  private final CachedFile file =
      cache.addFile(cache.addDevice("test", null), null, Landing.KERNEL, 1L << 30, null);
  private final MissStreak streak = new MissStreak();

  @Test
  void mostOfALongStreakPassesByUntilReadsHitAgain() {
    cache.kernelRead(Access.of(file, 0, 100, Outcome.MISS, 0, AccessObserver.NONE), 2_000_000);
    assertThat(passedBy(96)).isZero();
    assertThat(passedBy(1280)).isEqualTo(1160);

    for (int hit = 0; hit < 8; hit++) {
      assertThat(streak.passesBy(cache, file, 0, 100)).isFalse();
    }
    assertThat(passedBy(96)).isZero();
  }

  @Test
  void nothingPassesByWhileReadsAreRecorded() {
    cache.addObserver(AccessObserver.NONE);
    assertThat(passedBy(1000)).isZero();
  }

  private long passedBy(int misses) {
    return IntStream.range(0, misses).filter(i -> streak.passesBy(cache, file, 1 << 20, 1)).count();
  }
}
