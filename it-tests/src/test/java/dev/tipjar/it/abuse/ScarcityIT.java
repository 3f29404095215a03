package dev.tipjar.it.abuse;

import static dev.tipjar.it.abuse.Work.Input.DATA;
import static dev.tipjar.it.harness.Fork.CACHE_EVERYTHING;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import dev.tipjar.it.harness.Project;
import dev.tipjar.it.harness.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The last descriptors, memory and disk space are the program's. */
class ScarcityIT {

  private static final String DEVICE = "nas,rtt_us=500,meta_us=200";
  private static final String DISTANT_DEVICE = "nas,rtt_us=70000,meta_us=0";

  /** On a busy machine, shorter delays would load the engine before anything has run out. */
  private static final String ONLY_ITS_STALLS = "slow=60000";

  private static final int DESCRIPTORS = 512;

  /** Its jar, the JDK's own for NIO, and those that threads hold for an instant. */
  private static final int OWN_DESCRIPTORS = 8;

  @ParameterizedTest
  @CsvSource({"JDK_17, files", "JDK_25, sockets"})
  void aBurstOfOpensGetsNearlyEveryDescriptor(Jdk jdk, String kind) {
    Run plain = descriptorHog(jdk, kind).onLocalDisk(DATA).run();
    Run run = descriptorHog(jdk, kind).onSlowOrLocal(DEVICE, DATA).agent("slow=0").run();

    assertNearlyAsMuch(run.assertClean(), plain, OWN_DESCRIPTORS + DESCRIPTORS / 32);
    assertThat(run.stats().enabled()).isTrue();
    assertThat(run.stats().count("filesOpenedAhead")).isPositive();
  }

  @Test
  void theEngineWaitsUntilDescriptorsAreFree() {
    Run plain = descriptorHog(Jdk.JDK_17, "first").onLocalDisk(DATA).run();
    Run run =
        descriptorHog(Jdk.JDK_17, "first")
            .onSlow(DISTANT_DEVICE, DATA)
            .agent(ONLY_ITS_STALLS)
            .run();

    assertNearlyAsMuch(run.assertClean(), plain, OWN_DESCRIPTORS);
    assertThat(run.stats().servedBytes()).isPositive();
  }

  @Test
  void theEngineWaitsUntilTheHeapHasRoom() {
    Run plain = heapHog(Jdk.JDK_25, "first", 0).onLocalDisk(DATA).run();
    Run run =
        heapHog(Jdk.JDK_25, "first", 0).onSlow(DISTANT_DEVICE, DATA).agent(ONLY_ITS_STALLS).run();

    assertNearlyAsMuch(run.assertClean(), plain, 1 << 10);
    assertThat(run.stats().servedBytes()).isPositive();
  }

  /** The index of this cache takes over 2 MiB. The agent may pause, or meet the error itself. */
  @Test
  void aProgramThatFillsItsHeapGetsTheCachesShareBack() {
    int allowanceKib = 3 << 10;
    Run plain = heapHog(Jdk.JDK_17, "later", 0).onLocalDisk(DATA).run();
    int wantedKib = Integer.parseInt(plain.stdout().split("\n")[0]) - allowanceKib;
    Run run =
        heapHog(Jdk.JDK_17, "later", wantedKib)
            .onLocalDisk(DATA)
            .agent(CACHE_EVERYTHING, "cache=24m,block=1k")
            .run();

    assertNearlyAsMuch(run, plain, allowanceKib);
    assertThat(run.stderr().lines().filter(line -> !line.startsWith("*** java.lang.instrument")))
        .hasSize(run.stats().enabled() ? 0 : 1)
        .allMatch(line -> line.contains("tipjar - off"));
    assertThat(run.stats().servedBytes()).isGreaterThan(Work.LARGE_BYTES / 2);
  }

  @Test
  void aSmallHeapAndLittleDirectMemoryAreEnough() {
    Run run =
        directHog(Jdk.JDK_25)
            .jvm("-Xmx32m", "-XX:MaxDirectMemorySize=" + DirectHog.LIMIT_BYTES)
            .agent(CACHE_EVERYTHING)
            .run();

    assertThat(run.assertClean().stdout()).isEqualTo(Expected.OUTPUT);
    assertThat(run.stats().enabled()).isTrue();
    assertThat(run.stats().servedBytes()).isGreaterThan(Work.LARGE_BYTES / 2);
  }

  @Test
  void aFullDiskUnderTheCountersCostsOneLine() {
    DATA.awaitSettled();
    String agent = Project.AGENT + "=stats=/dev/full," + CACHE_EVERYTHING;
    Run run = directHog(Jdk.JDK_17).jvm(agent).run();

    assertThat(run.stdout()).isEqualTo(Expected.OUTPUT);
    assertThat(run.exitCode()).isZero();
    assertThat(run.stderr()).hasLineCount(1).contains("could not write /dev/full");
  }

  /** A limit on the size of files fails writes midway, as a full disk does, and needs no mount. */
  @Test
  void aFullDiskCostsTheTraceAndLeavesTheOldProfile() throws IOException {
    Path directory = Project.newDirectory("output");
    Path profile = directory.resolve("profile");
    Fork fork = directHog(Jdk.JDK_25).agent(CACHE_EVERYTHING, "block=512,profile=" + profile);
    fork.run().assertClean();
    byte[] learnt = Files.readAllBytes(profile);
    assertThat(learnt.length).isGreaterThan(3 << 10);

    Run run = fork.agent("trace=" + directory.resolve("trace")).limit("-f 3").run();

    assertThat(run.stdout()).isEqualTo(Expected.OUTPUT);
    assertThat(run.exitCode()).isZero();
    assertThat(run.stderr()).hasLineCount(2).contains("ends here", "could not be written");
    assertThat(run.stats().servedBytes()).isGreaterThan(Work.LARGE_BYTES / 2);
    assertThat(profile).hasBinaryContent(learnt);
    assertThat(directory.toFile().list()).containsOnly("profile", "trace");
  }

  /** The first line of output is an amount, and the second a checksum. */
  private static void assertNearlyAsMuch(Run run, Run plain, int allowance) {
    String[] alone = plain.assertClean().stdout().split("\n");
    String[] beside = run.stdout().split("\n");
    assertThat(run.exitCode()).as(run.stderr()).isZero();
    assertThat(beside[1]).isEqualTo(alone[1]);
    assertThat(Integer.parseInt(beside[0]))
        .isGreaterThanOrEqualTo(Integer.parseInt(alone[0]) - allowance);
  }

  private static Fork descriptorHog(Jdk jdk, String kind) {
    return Fork.of(jdk, DescriptorHog.class, "{}", kind).limit("-n " + DESCRIPTORS);
  }

  /** This collector uses the heap to its last kibibytes, and the same in every run. */
  private static Fork heapHog(Jdk jdk, String when, int wantedKib) {
    return Fork.of(jdk, HeapHog.class, "{}", when, "" + wantedKib)
        .jvm("-Xmx32m", "-XX:+UseSerialGC");
  }

  private static Fork directHog(Jdk jdk) {
    return Fork.of(jdk, DirectHog.class, "{}").onLocalDisk(DATA);
  }

  private static final class Expected {
    static final String OUTPUT = directHog(Jdk.JDK_17).run().assertClean().stdout();
  }
}
