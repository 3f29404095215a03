package dev.tipjar.cluster.disk;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.wire.FileVersion;
import org.junit.jupiter.api.Test;

class SettlingTest {
  private long nowMillis = 1_000_000;
  private final Settling settling = new Settling(() -> nowMillis);

  @Test
  void aFileSettlesTwoSecondsAfterItsChange() {
    FileVersion version = changedAt(nowMillis - 1_999);

    assertThat(settling.isOver(version)).isFalse();
    nowMillis++;
    assertThat(settling.isOver(version)).isTrue();
  }

  @Test
  void aFileFromAServerWhoseClockIsAheadSettlesOnceItHasBeenWatchedAsLong() {
    FileVersion version = changedAt(nowMillis + 3_600_000);

    assertThat(settling.isOver(version)).isFalse();
    nowMillis += 2_000;
    assertThat(settling.isOver(version)).isTrue();
    assertThat(settling.isOver(changedAt(nowMillis + 3_600_000))).as("its successor").isFalse();
  }

  private static FileVersion changedAt(long millis) {
    return new FileVersion("data", "file", 1, 2, 3, millis * 1_000_000, 0);
  }
}
