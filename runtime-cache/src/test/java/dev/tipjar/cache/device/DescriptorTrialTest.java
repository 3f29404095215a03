package dev.tipjar.cache.device;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** The verdict on a shared descriptor, from the times at which reads end. */
class DescriptorTrialTest {
  private static final long LATENCY = 40_000_000;

  private final DescriptorTrial trial = new DescriptorTrial();
  private long now = LATENCY;

  @Test
  void readsThatAStreamHadAtHandAreNoSignOfOverlap() {
    end(LATENCY, LATENCY, 0);
    for (int i = 0; i < 4; i++) {
      end(2 * LATENCY, LATENCY, 3);
      end(LATENCY / 40, LATENCY / 40, 3);
      end(LATENCY / 40, LATENCY / 40, 3);
    }
    assertThat(trial.readsPerFile()).isOne();
  }

  @Test
  void aVerdictForSharingEndsWhenNoReadOverlapsAnyMore() {
    end(LATENCY, LATENCY, 0);
    for (int i = 0; i < 4; i++) {
      end(2 * LATENCY, LATENCY, 3);
    }
    for (int i = 0; i < 3; i++) {
      end(3 * LATENCY, 3 * LATENCY, 0);
    }
    assertThat(trial.readsPerFile()).isEqualTo(Integer.MAX_VALUE);

    for (int i = 0; i < 12; i++) {
      end(12 * LATENCY, 3 * LATENCY, 3);
    }
    assertThat(trial.readsPerFile()).isOne();
  }

  private void end(long latencyNanos, long gapNanos, int others) {
    now += gapNanos;
    trial.record(latencyNanos, now, others, 0);
  }
}
