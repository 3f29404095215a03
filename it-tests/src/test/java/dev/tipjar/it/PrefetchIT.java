package dev.tipjar.it;

import static dev.tipjar.it.harness.Jdk.JDK_17;
import static dev.tipjar.it.harness.Jdk.JDK_25;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.it.harness.Data;
import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import dev.tipjar.it.harness.Run;
import dev.tipjar.it.harness.SlowFs;
import dev.tipjar.it.harness.Stats;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Unmodified programs really are read ahead of, in parallel, as the device itself reports. */
class PrefetchIT {

  /** Long waits, so that the engine loads and reads overlap however busy the processors are. */
  private static final String SLOW = "nas,rtt_us=30000";

  private static final int TREE_FILES = 300;
  private static final Data TREE = tree();

  @Test
  void onFusePrefetchesLandInTheJvm() {
    Run run = strides(Strides.fork(JDK_17).onSlow(SLOW, Strides.DATA).agent());

    assertThat(run.stats().servedBytes()).isPositive();
    assertThat(run.traffic().peakReadsInFlight()).isGreaterThan(3);
  }

  @Test
  void strictPrefetchesLandInThePageCache() {
    Run run = strides(Strides.fork(JDK_25).onSlow(SLOW, Strides.DATA).agent("consistency=strict"));

    assertThat(run.stats().servedBytes()).isZero();
    assertThat(run.stats().count("pageCacheHits")).isPositive();
    assertThat(run.traffic().peakReadsInFlight()).isGreaterThan(3);
  }

  @Test
  void byDefaultTheKernelAnswersForALocalDisk() {
    Stats stats = strides(Strides.fork(JDK_17).agent("slow=0")).stats();

    assertThat(stats.count("reads")).isPositive();
    assertThat(stats.servedBytes()).isZero();
  }

  @Test
  void withoutHintsOnlyWhatWasAskedForIsRead() {
    Run run =
        strides(
            Strides.fork(JDK_17)
                .onSlow("nas,nocache", Strides.DATA)
                .agent("slow=0,predict=off,speculate=off,bulk=off"));

    assertThat(run.stats().count("misses")).isPositive();
    assertThat(run.stats().count("prefetches")).isZero();
    assertThat(run.traffic().bytes()).as("two blocks a read").isLessThan(200 * 2 * 4096);
  }

  @ParameterizedTest
  @EnumSource(Jdk.class)
  void theJarToolPacksASlowTreeWithParallelReads(Jdk jdk) throws IOException {
    Fork jar =
        Fork.java(jdk, "-m", "jdk.jartool/sun.tools.jar.Main", "cfM", "tree.zip", "-C", "{}", ".");
    Map<String, Long> expected = checksums(jar.onLocalDisk(TREE).run());
    Run run = jar.onSlowOrLocal(SLOW, TREE).agent().run();

    assertThat(checksums(run)).hasSizeGreaterThan(TREE_FILES).isEqualTo(expected);
    assertThat(run.stats().count("filesOpenedAhead")).isPositive();
    assertThat(run.stats().count("sources", "next-files", "usedBlocks")).isPositive();
    SlowFs.assumeAvailable();
    assertThat(run.traffic().peakReadsInFlight()).isGreaterThan(3);
  }

  private static Run strides(Fork fork) {
    Run run = fork.run().assertClean();
    assertThat(run.stdout()).isEqualTo(Strides.output());
    return run;
  }

  private static Map<String, Long> checksums(Run run) throws IOException {
    Map<String, Long> checksums = new HashMap<>();
    try (ZipFile zip = new ZipFile(run.assertClean().directory().resolve("tree.zip").toFile())) {
      zip.stream().forEach(entry -> checksums.put(entry.getName(), entry.getCrc()));
    }
    return checksums;
  }

  private static Data tree() {
    Data tree = new Data();
    for (int index = 0; index < TREE_FILES; index++) {
      String name = Integer.toHexString(index * 0x9E3779B9).replaceAll("\\d", "x$0");
      tree.file("part" + index % 2 + "/branch" + index % 3 + "/" + name, 1_000 + 37 * index);
    }
    return tree;
  }
}
