package dev.tipjar.it;

import static dev.tipjar.it.harness.Jdk.JDK_17;
import static dev.tipjar.it.harness.Jdk.JDK_25;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.it.harness.Data;
import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import dev.tipjar.it.harness.Run;
import dev.tipjar.it.programs.HashHops;
import org.junit.jupiter.api.Test;

/**
 * Bulk fetch from the packaged jar, on reads that nothing can foresee, as the device counts them.
 */
class BulkIT {

  private static final int MIB = 1 << 20;
  private static final int HOPS = 1500;
  private static final Data DATA = new Data().file("input.bin", 16 * MIB);

  @Test
  void theRestLandsInThePageCache() {
    Run run = hops(JDK_17, "nas,rtt_us=8000", HOPS);

    assertThat(run.stats().count("bulkBytes")).isGreaterThan(8 * MIB);
    assertThat(run.stats().count("usedBytes")).isLessThan(8 * MIB);
    assertThat(run.traffic().bytes()).isLessThanOrEqualTo(17 * MIB);
    assertThat(run.traffic().reads()).isLessThan(HOPS / 2);
  }

  @Test
  void onAMountWithoutPagesItLandsInTheJvm() {
    Run run = hops(JDK_25, "object", HOPS);

    assertThat(run.stats().count("sources", "bulk", "usedBlocks")).isGreaterThan(HOPS / 3);
    assertThat(run.traffic().bytes()).isLessThanOrEqualTo(20 * MIB);
  }

  @Test
  void theLimitHolds() {
    Run run = hops(JDK_17, "nas", 600, "bulk-limit=2m,slow=0");

    assertThat(run.stats().count("bulkBytes")).isBetween(1L, 2L * MIB);
    assertThat(run.traffic().bytes()).isLessThan(8 * MIB);
  }

  @Test
  void switchedOffItReadsOnlyWhatWasAskedFor() {
    Run run = hops(JDK_25, "nas", 600, "bulk=off,slow=0");

    assertThat(run.stats().count("misses")).isPositive();
    assertThat(run.stats().count("bulkBytes")).isZero();
    assertThat(run.traffic().bytes()).isLessThan(5 * MIB);
  }

  private static Run hops(Jdk jdk, String profile, int hops, String... options) {
    Fork fork = Fork.of(jdk, HashHops.class, "{}/input.bin", String.valueOf(hops));
    String expected = fork.onLocalDisk(DATA).run().assertClean().stdout();
    Run run = fork.onSlow(profile, DATA).agent(options).run().assertClean();
    assertThat(run.stdout()).isEqualTo(expected);
    return run;
  }
}
