package dev.tipjar.it.coexist;

import static dev.tipjar.it.coexist.Inputs.AT_ONCE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import dev.tipjar.it.harness.Run;
import org.junit.jupiter.api.Test;

/** A virtual thread that reads behaves as it does with no agent. */
class VirtualThreadsIT {

  @Test
  void thousandsReadTheRightBytesAndMeetTheirInterrupts() {
    Run run = fork("crowd", 8).agent(AT_ONCE).run();

    assertThat(run.assertClean().assertServed().stdout()).isEqualTo("3000 of 3000 right\n");
  }

  @Test
  void aReaderKeepsItsCarrierSoNoPinnedThreadCanStarveIt() {
    Run run = fork("monitor", 1).agent(AT_ONCE).run();

    assertThat(run.assertClean().assertServed().stdout()).isEqualTo(Inputs.OUTPUT + "true\n");
  }

  @Test
  void aReaderKeepsItsPermitToPark() {
    Run run = fork("permit", 1).agent(AT_ONCE).run();

    assertThat(run.assertClean().assertServed().stdout()).isEqualTo(Inputs.OUTPUT);
  }

  private static Fork fork(String task, int carriers) {
    return Fork.of(Jdk.JDK_25, VirtualReaders.class, "{}", task)
        .onSlowOrLocal("nas", Inputs.DATA)
        .jvm("-Djdk.virtualThreadScheduler.parallelism=" + carriers);
  }
}
