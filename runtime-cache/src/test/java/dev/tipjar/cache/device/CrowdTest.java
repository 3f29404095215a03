package dev.tipjar.cache.device;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CrowdTest {
  private final Crowd crowd = new Crowd(2);
  private long now;

  @ParameterizedTest
  @CsvSource({
    "64, 2000, true",
    "64, 50000, false", // far storage: the processors are idle, and prefetching can go deeper
    "1, 200, false", // a quick device, but one reader
    "4, 2000, false",
  })
  void itTakesManyThreadsAndAHighRate(int threads, long latencyMicros, boolean crowded) {
    stallForASecond(threads, latencyMicros);

    assertThat(crowd.isCrowded()).isEqualTo(crowded);
  }

  @Test
  void aCrowdDisperses() {
    stallForASecond(64, 2000);
    stallForASecond(1, 2000);

    assertThat(crowd.isCrowded()).isFalse();
  }

  private void stallForASecond(int threads, long latencyMicros) {
    long nanos = latencyMicros * 1000;
    for (long end = now + 1_000_000_000; now < end; now += nanos / threads) {
      crowd.record(nanos, now);
    }
  }
}
