package dev.tipjar.cluster.grid;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.wire.Endpoint;
import org.junit.jupiter.api.Test;

class ReportTest {
  @Test
  void weightFallsWithLoadAndWithTheValueOfBuffersAndIsZeroOnlyWhenBusy() {
    double best = report(1, 999).offer();
    assertThat(report(1, 999).weight(best)).isEqualTo(16);
    assertThat(report(0.5, 999).weight(best)).isEqualTo(8);
    assertThat(report(1, 249).weight(best)).isEqualTo(4);
    assertThat(report(1, 0).weight(best)).isEqualTo(1);
    assertThat(report(0, 999).weight(best)).isZero();
    assertThat(report(0, 999).weight(0)).isZero();
  }

  @Test
  void aReportSurvivesTheDirectory() {
    assertThat(Report.decode(report(0.25, 7).encode())).isEqualTo(report(0.25, 7));
  }

  private static Report report(double idle, long cheapPages) {
    return new Report(new Endpoint("127.0.0.1", 17_700), idle, cheapPages, 1000);
  }
}
