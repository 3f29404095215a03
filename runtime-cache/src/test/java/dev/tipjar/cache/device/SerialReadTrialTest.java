package dev.tipjar.cache.device;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SerialReadTrialTest {
  private static final long MILLI = 1_000_000;

  private final SerialReadTrial watch = new SerialReadTrial();
  private long now;

  @Test
  void aTrialThatIsClearlyQuickerGoesOn() {
    beginTrial();
    end(20, 1, 2 * MILLI);

    assertThat(watch.isSerial()).isTrue();
  }

  @Test
  void aTrialThatIsNoQuickerEnds() {
    beginTrial();
    end(20, 1, 8 * MILLI);

    assertThat(watch.isSerial()).isFalse();
  }

  @Test
  void aTrialEndsThoughNoReadEverHasTheDeviceToItself() {
    beginTrial();
    end(100, 4, 8 * MILLI);

    assertThat(watch.isSerial()).isFalse();
  }

  private void beginTrial() {
    end(1, 1, 2 * MILLI);
    end(12, 8, 8 * MILLI);
    assertThat(watch.isSerial()).isTrue();
  }

  private void end(int reads, int inFlight, long gapNanos) {
    for (int read = 0; read < reads; read++) {
      now += gapNanos;
      watch.record(256 << 10, inFlight * gapNanos, inFlight, now);
    }
  }
}
