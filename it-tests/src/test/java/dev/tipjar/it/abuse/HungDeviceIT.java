package dev.tipjar.it.abuse;

import static dev.tipjar.it.abuse.Work.Input.DATA;
import static dev.tipjar.it.harness.Fork.CACHE_EVERYTHING;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import dev.tipjar.it.harness.Run;
import java.io.IOException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A mount that hangs under the agent holds up nothing that the program does elsewhere. */
class HungDeviceIT {

  private static final String CARRIED_ON = "9001\nclosed, and interrupted: true\n";

  @Test
  void prefetchesThatHangHoldUpNoCloseNoChildAndNoExit() throws IOException {
    Run run = hostage(Jdk.JDK_17, "exit").run();

    assertReadElsewhere(run, CARRIED_ON);
    assertThat(run.exitCode()).isEqualTo(7);
    assertThat(run.stderr()).isEmpty();
  }

  @Tag("soak")
  @Test
  void aSignalEndsTheProgramThoughItsProfileIsOnThatMount() throws IOException {
    Run run = hostage(Jdk.JDK_25, "signal").agent("profile={}/profile").run();

    assertReadElsewhere(run, CARRIED_ON);
    assertThat(run.exitCode()).isEqualTo(128 + 15);
    assertThat(run.stderr()).hasLineCount(1).contains("{}/profile: its disk does not answer");
  }

  @Test
  void aFileOpenForWritingThereIsNotLookedAt() throws IOException {
    Run run = hostage(Jdk.JDK_25, "writer").agent("include=" + DATA.directory()).run();

    assertReadElsewhere(run.assertClean(), "");
  }

  /** Only disclosures fetch ahead, so that the program knows when the server is idle. */
  private static Fork hostage(Jdk jdk, String ending) {
    return Fork.of(jdk, Hostage.class, "{}", DATA.directory().toString(), ending)
        .onSlow("nas", DATA)
        .agent(CACHE_EVERYTHING, "predict=off,speculate=off");
  }

  private static void assertReadElsewhere(Run run, String before) throws IOException {
    assertThat(run.directory().resolve(Hostage.OVERDUE)).doesNotExist();
    assertThat(run.stdout())
        .as(run.stderr())
        .isEqualTo(before + Hostage.readHealthy(DATA.directory().toString()) + "\n");
    assertThat(run.stats().enabled()).isTrue();
    assertThat(run.stats().servedBytes()).isPositive();
    assertThat(run.stats().count("prefetches")).isPositive();
  }
}
