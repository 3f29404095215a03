package dev.tipjar.it;

import static dev.tipjar.it.harness.Jdk.JDK_17;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.it.harness.Data;
import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Run;
import dev.tipjar.it.programs.Windows;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The packaged jar finds a strategy for each way of reading a file in order, and says which. */
class StrategyIT {
  private static final int FILE_BYTES = 48 << 20;
  private static final Data DATA = new Data().file("input.bin", FILE_BYTES);

  /** Slow enough that the engine has loaded long before the file's end, on a busy machine too. */
  private static final String DEVICE = "nas,rtt_us=10000";

  @ParameterizedTest(name = "{0} bytes every {1}")
  @CsvSource({"183, 183", "8192, 4000"})
  void aFileReadInOrderIsFetchedAheadAndOnce(String length, String step) {
    Fork fork = Fork.of(JDK_17, Windows.class, "{}/input.bin", length, step);
    String expected = fork.onLocalDisk(DATA).run().assertClean().stdout();

    Run run = fork.onSlow(DEVICE, DATA).agent().run().assertClean();

    assertThat(run.stdout()).isEqualTo(expected);
    assertThat(run.stats().count("prefetchedBytes")).isGreaterThan(FILE_BYTES / 3);
    assertThat(run.stats().count("bulkBytes")).isZero();
    assertThat(run.traffic().bytes()).isLessThanOrEqualTo(FILE_BYTES * 105L / 100);
  }

  @Test
  void theDebugLogNamesEachChoiceAndItsFigures() {
    Run run =
        Fork.of(JDK_17, Windows.class, "{}/input.bin", "65536", "65536")
            .onSlow(DEVICE, DATA)
            .agent("log=debug")
            .run();

    assertThat(run.stderr())
        .containsPattern("input.bin: follow hints, since \\d+ reads needed storage")
        .containsPattern("input.bin: stream, since .* us unaided");
  }
}
