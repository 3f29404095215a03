package dev.tipjar.it;

import static dev.tipjar.it.harness.Jdk.JDK_17;
import static dev.tipjar.it.harness.Jdk.JDK_25;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.it.harness.Data;
import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import dev.tipjar.it.harness.Run;
import dev.tipjar.it.programs.TinyReads;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Tiny reads cost no system call and no allocation where the JVM may answer, and stay exact. */
class TinyReadsIT {

  /** No read is this slow, so only their size can bring the engine in. */
  private static final String NEVER_SLOW = "slow=100000000";

  // Each run changes its files. Made together, they settle together.
  private static final List<Data> COPIES = List.of(files(), files(), files(), files());

  @Test
  void onAWarmLocalDisk() {
    check(fork(JDK_17).onLocalDisk(COPIES.get(0)).agent("consistency=open", NEVER_SLOW));
    check(fork(JDK_25).onLocalDisk(COPIES.get(1)).agent("consistency=open", NEVER_SLOW));
  }

  @Test
  void onAWarmMountByDefault() {
    check(fork(JDK_17).onSlow("nas", COPIES.get(2)).agent(NEVER_SLOW));
  }

  @Test
  void fromTheBlocksOfTheCache() {
    check(fork(JDK_25).onLocalDisk(COPIES.get(3)).agent(Fork.CACHE_EVERYTHING));
  }

  private static Fork fork(Jdk jdk) {
    return Fork.of(jdk, TinyReads.class, "{}");
  }

  private static void check(Fork fork) {
    Run run = fork.run().assertClean();
    assertThat(run.stdout().lines()).hasSize(4);
    assertThat(run.stats().servedBytes()).isGreaterThan(100_000);
  }

  private static Data files() {
    Data data = new Data();
    for (String name : List.of("a", "b", "c", "d")) {
      data.file(name, TinyReads.FILE_BYTES);
    }
    return data;
  }
}
