package dev.tipjar.cache.device;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunWindowTest {
  private static final long MICRO = 1000;
  private static final int MIB = 1 << 20;

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "they overlap on an idle device, 2100, 2000, 2050, false",
    "they overlap behind the program's own reads, 3700, 3100, 3700, false",
    "they queue, 4100, 2000, 4050, true",
    "they queue behind the program's own reads, 5200, 3100, 5150, true",
    "they start one after the other, 4100, 2000, 2000, true",
    "they come from memory, 30, 10, 20, true"
  })
  void twoFarReadsTellAStreamFromTheKernelsReadahead(
      String how, long both, long quicker, long slower, boolean leftToClient) {
    RunWindow window = new RunWindow();
    window.recordSeek(2000 * MICRO);
    window.recordUnaided(16 * MIB, 8, 40_000 * MICRO, true);
    for (int i = 0; i < 4; i++) {
      window.record(MIB / 4, 500 * MICRO, true, 1, 1, true);
    }
    assertThat(window.claimPair(1024L * MIB)).isPositive();

    window.recordPair(both * MICRO, quicker * MICRO, slower * MICRO);

    assertThat(window.isLeftToClient()).isEqualTo(leftToClient);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "one far read was delayed, 12000 10000, 2, false",
    "two were delayed, 12000 13000 10000, 3, false",
    "the client streams by a small margin, 12000 12000 12000 10000, 3, true",
    "the client clearly streams, 40000 10000, 1, true",
    "the client does not stream, 10000 10000, 1, false"
  })
  void aCloseCallIsMeasuredAgainBeforeRunsAreLeftToTheClient(
      String how, String farReadMicros, int expectedProbes, boolean leftToClient) {
    RunWindow window = new RunWindow();
    for (int i = 0; i < 4; i++) {
      // 465 KiB in 10 ms.
      window.record(MIB / 4, 5500 * MICRO, true, 1, 1, true);
    }

    int probes = 0;
    for (String micros : farReadMicros.split(" ")) {
      if (window.claimProbe() > 0) {
        probes++;
        window.recordProbe(Long.parseLong(micros) * MICRO);
      }
    }

    assertThat(window.isLeftToClient()).isEqualTo(leftToClient);
    assertThat(probes).isEqualTo(expectedProbes);
  }
}
