package dev.tipjar.demo.bench.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class TimingsTest {
  private final Timings timings = new Timings(1);

  @Test
  void aKillIsJudgedAgainstTheShareOfTheDiskThatWasLost() throws IOException {
    for (int nodes = 0; nodes <= Nodes.MOST; nodes++) {
      add(Work.RANDOM, nodes, 40.0 / (nodes + 1), "same");
    }
    add(Work.KILL, Nodes.MOST, 12, "same");
    assertThat(timings.markdown(Work.select(List.of("kill"))))
        .contains("5.00x", "3.5x: met", "+3.00 s, MISSED");
  }

  @Test
  void aRunThatPrintsSomethingElseFails() throws IOException {
    add(Work.RANDOM, 0, 1, "same");
    assertThatIOException()
        .isThrownBy(() -> add(Work.KILL, Nodes.MOST, 1, "other"))
        .withMessageContaining("the output differs");
  }

  @Test
  void anUnknownJobIsNamed() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Work.select(List.of("scan")))
        .withMessageContainingAll("'scan'", "scans");
  }

  private void add(Work work, int nodes, double seconds, String output) throws IOException {
    timings.add(new Timings.Run(work, nodes, seconds, 0, 0), output);
  }
}
