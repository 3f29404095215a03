package dev.tipjar.fuzz;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

/** The fuzzer itself must be able to fail. */
class FuzzTest {
  private static final byte[] SAMPLE = {0, 1, 2};

  @Test
  void findsAParserThatTrustsAnIndex() {
    assertThatThrownBy(
            () -> Fuzz.rounds(1000, random -> SAMPLE[Damage.bytes(SAMPLE, random)[0]] > 0))
        .hasMessageContaining("fuzz.seed=")
        .hasRootCauseInstanceOf(ArrayIndexOutOfBoundsException.class);
  }

  @Test
  void findsAHugeAllocation() {
    assertThatThrownBy(() -> Fuzz.rounds(1, random -> new byte[65 << 20].length > 0))
        .hasMessageContaining("it allocated 65 MiB");
  }

  @Test
  void refusesInputsThatNeverGetPastTheFirstCheck() {
    assertThatThrownBy(() -> Fuzz.rounds(10, random -> false)).hasMessageContaining("one-sided");
  }
}
