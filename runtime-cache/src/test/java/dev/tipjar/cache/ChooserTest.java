package dev.tipjar.cache;

import static dev.tipjar.cache.FakeMount.MIB;
import static dev.tipjar.cache.Rig.BLOCK;
import static dev.tipjar.cache.Rig.MILLI;
import static dev.tipjar.cache.strategy.Strategy.FETCH_IN_BULK;
import static dev.tipjar.cache.strategy.Strategy.FOLLOW_HINTS;
import static dev.tipjar.cache.strategy.Strategy.WATCH;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.cache.CacheStats.DeviceStats;
import dev.tipjar.cache.FakeMount.Remote;
import dev.tipjar.cache.event.ReadEvent;
import dev.tipjar.cache.event.ReadListener;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.HintSource;
import dev.tipjar.cache.store.Landing;
import dev.tipjar.cache.store.Outcome;
import dev.tipjar.cache.strategy.Strategy;
import dev.tipjar.cache.strategy.StrategyLog;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** When help stops and starts again, in virtual time. */
class ChooserTest {
  private static final long OWN_NANOS = 100_000;

  private final Rig rig = new Rig((int) (16 * MIB / BLOCK));
  private final FakeMount mount = new FakeMount(rig);
  private final Remote file = mount.file(1L << 36);
  private final Random random = new Random(3);
  private int heard;

  ChooserTest() {
    file.listener =
        (read, disclosed) -> {
          heard++;
          rig.spend(OWN_NANOS);
        };
  }

  @AfterEach
  void close() {
    rig.close();
  }

  @Test
  void aReaderThatNothingPredictsPaysASmallShareOfItsStall() {
    miss(4000);
    assertThat(file.strategies).startsWith(FOLLOW_HINTS, WATCH, FOLLOW_HINTS, WATCH);
    assertThat(heard * OWN_NANOS).isLessThan(4000 * mount.latencyNanos / 64 + 25 * MILLI);
  }

  @Test
  void soDoesOneThatReadsEachFileOnce() {
    for (int i = 0; i < 4000; i++) {
      Remote small = mount.file(BLOCK);
      small.listener = file.listener;
      small.readAsAgent(0, BLOCK);
    }
    assertThat(heard * OWN_NANOS)
        .isPositive()
        .isLessThan(4000 * mount.latencyNanos / 64 + 25 * MILLI);
  }

  @Test
  void whereStallsAreLongEveryReadIsFollowed() {
    mount.latencyNanos = 10 * MILLI;
    miss(1000);
    assertThat(heard).isEqualTo(1000);
  }

  @Test
  void aRecorderHearsEveryReadWhateverItCosts() {
    rig.cache.addRecorder(ReadListener.NONE);
    miss(1000);
    assertThat(heard).isEqualTo(1000);
  }

  @Test
  void hintsThatComeTrueEndTheWatching() {
    while (rig.cache.strategyOf(file.cached) != WATCH) {
      miss(1);
    }
    rig.cache.newSequence(rig.guessed).add(file.cached, 0, 4L * BLOCK);
    rig.think(10 * MILLI);
    file.readAsAgent(0, BLOCK);
    assertThat(rig.cache.strategyOf(file.cached)).isEqualTo(FOLLOW_HINTS);
  }

  @Test
  void searchingStopsWhenItHasCostMoreThanItSavedWhateverItWasSpentOn() {
    int searches = 0;
    while (rig.cache.maySearch(file.cached)) {
      rig.cache.heldForSearch(mount.file(MIB).cached, 10 * MILLI);
      searches++;
    }
    assertThat(searches).isBetween(10, 30);

    HintSequence found = rig.cache.newSequence(rig.cache.source("seer", HintSource.Kind.FORETOLD));
    for (int i = 0; i < 30; i++) {
      found.add(file.cached, i * MIB, BLOCK);
    }
    for (int i = 0; i < 30; i++) {
      file.readAsAgent(i * MIB, BLOCK);
    }
    assertThat(rig.cache.maySearch(file.cached)).isTrue();
  }

  @Test
  void noHintsAreSoughtForAFileThatIsBeingFetched() {
    rig.cache.allowBulk(1024 * MIB, () -> 1024 * MIB);
    Remote large = mount.file(128 * MIB);
    while (rig.cache.bulkBytes() == 0) {
      assertThat(rig.cache.maySearch(large.cached)).isTrue();
      large.readRandomly(1);
    }
    assertThat(rig.cache.maySearch(large.cached)).isFalse();
  }

  @Test
  void norForAFirstFileThatWillHaveBeenFetchedBeforeTheyCome() {
    rig.cache.allowBulk(1024 * MIB, () -> 1024 * MIB);
    Remote first = mount.file(32 * MIB);
    first.readRandomly(4);
    assertThat(rig.cache.maySearch(first.cached)).isFalse();
    first.readRandomly(200);

    Remote second = mount.file(32 * MIB);
    second.readRandomly(4);
    assertThat(rig.cache.maySearch(second.cached)).isTrue();
  }

  @Test
  void aFileThatHasBeenFetchedIsLeftAloneUntilItsPagesAreLost() {
    rig.cache.allowBulk(1024 * MIB, () -> 1024 * MIB);
    Remote small = mount.file(8 * MIB);
    small.readRandomly(100);
    rig.cache.heldForSearch(small.cached, 100 * MILLI);
    small.readRandomly(1);
    assertThat(rig.cache.strategyOf(small.cached)).isEqualTo(WATCH);
    assertThat(rig.cache.maySearch(small.cached)).isFalse();
    assertThat(rig.cache.bulkBytes()).isEqualTo(8 * MIB);

    small.pages.clear();
    assertThat(small.readRandomly(500)).isLessThan(80);
    assertThat(rig.cache.bulkBytes()).isEqualTo(16 * MIB);
  }

  @Test
  void eachChoiceIsLoggedWithItsFigures() {
    List<String> lines = new ArrayList<>();
    rig.cache.setStrategyLog(
        new StrategyLog() {
          @Override
          public boolean isWanted() {
            return true;
          }

          @Override
          public void chosen(CachedFile of, Strategy strategy, String figures) {
            lines.add(strategy + " " + figures);
          }
        });
    rig.cache.allowBulk(1024 * MIB, () -> 1024 * MIB);
    mount.file(8 * MIB).readRandomly(10);
    assertThat(lines).hasSize(2);
    assertThat(lines.get(0))
        .startsWith(FOLLOW_HINTS + " 1 reads needed storage")
        .contains("lost 2001 us");
    assertThat(lines.get(1))
        .startsWith(FETCH_IN_BULK.name())
        .contains("8192 KiB from 0 should take");
  }

  @Test
  void theHorizonFollowsTheProgramsOwnPace() {
    Remote slowlyRead = mount.file(1L << 32);
    HintSequence hints = rig.cache.newSequence(rig.disclosed);
    for (int i = 0; i < 20_000; i++) {
      hints.add(slowlyRead.cached, 2L * i * BLOCK, BLOCK);
    }
    for (int i = 0; i < 2000; i++) {
      slowlyRead.readAt(2L * i * BLOCK);
      rig.think(MILLI);
    }
    assertThat(slowlyRead.bytesSent / BLOCK - 2000)
        .as("one fetch, and a few more")
        .isBetween(512L, 540L);
  }

  @Test
  void hitsInThePageCacheAreTimedToo() {
    Rig.FakeFile paged = rig.new FakeFile(rig.parallel(MILLI), 8 * BLOCK, Landing.KERNEL);
    rig.cache.report(
        ReadEvent.ofKernel(paged.cached, 0, 2 * BLOCK, Outcome.HIT, 0, 14_000, ReadListener.NONE));
    assertThat(rig.cache.stats().devices()).extracting(DeviceStats::hitNanos).contains(7000L);
  }

  private void miss(int reads) {
    for (int i = 0; i < reads; i++) {
      file.readAsAgent(random.nextLong(1, 1 << 24) * BLOCK, BLOCK);
    }
  }
}
