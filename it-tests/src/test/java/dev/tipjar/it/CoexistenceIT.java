package dev.tipjar.it;

import static dev.tipjar.it.harness.Fork.CACHE_EVERYTHING;
import static dev.tipjar.it.harness.Project.AGENT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import dev.tipjar.it.harness.OldestAndNewestJdk;
import dev.tipjar.it.harness.Project;
import dev.tipjar.it.harness.Run;
import dev.tipjar.it.programs.Inspector;
import dev.tipjar.it.programs.Quitter;
import dev.tipjar.it.programs.Recorded;
import java.io.IOException;
import java.util.List;
import java.util.jar.JarFile;
import java.util.zip.ZipEntry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;

/** The agent shares a JVM with an application and its tools, and gets in the way of neither. */
class CoexistenceIT {

  @ParameterizedTest
  @OldestAndNewestJdk
  void withNoOptionsPrintsNothingAndLeavesNoFile(Jdk jdk) {
    Run run = Strides.fork(jdk).onSlowOrLocal("nas", Strides.DATA).jvm(AGENT).run().assertClean();

    assertThat(run.stdout()).isEqualTo(Strides.output());
    assertThat(run.directory().toFile().list()).containsOnly("command", "stdout", "stderr");
  }

  @ParameterizedTest
  @OldestAndNewestJdk
  void theApplicationFindsNoTraceOfIt(Jdk jdk) {
    Fork fork =
        Fork.of(jdk, Inspector.class, Strides.FILE)
            .onLocalDisk(Strides.DATA)
            .jvm(Inspector.DIRECT_LIMIT)
            // Meant for the application's slf4j. The agent's would complain of both.
            .jvm("-Dslf4j.provider=com.example.Provider", "-Dslf4j.internal.verbosity=DEBUG")
            .jvm("-Dorg.slf4j.simpleLogger.defaultLogLevel=trace");
    String alone = fork.run().assertClean().stdout();
    Run run = fork.agent(CACHE_EVERYTHING).run().assertClean();

    assertThat(alone)
        .contains("OwnLogManager", "loader freed: true", "libraries: []", "internals: []");
    assertThat(run.stdout()).isEqualTo(alone);
    assertThat(run.stats().servedBytes()).isPositive();
  }

  @Test
  void theJarShowsOnlyItsEntryClasses() throws IOException {
    try (JarFile jar = new JarFile(Project.AGENT_JAR.toFile())) {
      List<String> names = jar.stream().map(ZipEntry::getName).toList();
      String entry = jar.getManifest().getMainAttributes().getValue("Premain-Class");

      assertThat(names).contains(entry.replace('.', '/') + ".class");
      assertThat(names)
          .filteredOn(name -> name.endsWith(".class"))
          .allMatch(name -> name.startsWith("dev/tipjar/agent/"))
          .hasSizeLessThan(5);
      assertThat(names).noneMatch(name -> name.matches("META-INF/(services|versions)/.+"));
      assertThat(jar.getManifest().getMainAttributes().getValue("Boot-Class-Path")).isNull();
    }
  }

  @ParameterizedTest
  @OldestAndNewestJdk
  void givenTwiceItWorksOnce(Jdk jdk) {
    Run run = Strides.fork(jdk).agent(CACHE_EVERYTHING).jvm(AGENT).run();

    assertThat(run.assertClean().stdout()).isEqualTo(Strides.output());
    assertThat(run.stats().servedBytes()).isBetween(1L, Strides.BYTES_READ + 100_000);
  }

  @ParameterizedTest
  @OldestAndNewestJdk
  void aFlightRecordingAndTheHooksBothSeeEveryRead(Jdk jdk) {
    Run run =
        Fork.of(jdk, Recorded.class, Strides.FILE)
            .onLocalDisk(Strides.DATA)
            .agent(CACHE_EVERYTHING, "include=" + Strides.FILE)
            .run()
            .assertClean();

    assertThat(run.stdout()).isEqualTo(Strides.output() + "200 reads recorded\n");
    assertThat(run.stats().count("reads")).isEqualTo(200);
    assertThat(run.stats().servedBytes()).isPositive();
  }

  @ParameterizedTest
  @OldestAndNewestJdk
  void needsOnlyTheModulesThatEveryAgentNeeds(Jdk jdk) {
    Run run =
        Strides.fork(jdk).agent(CACHE_EVERYTHING).jvm("--limit-modules=java.instrument").run();

    assertThat(run.assertClean().stdout()).isEqualTo(Strides.output());
    assertThat(run.stats().servedBytes()).isPositive();
  }

  @Test
  void anExitAmidPrefetchesKeepsItsCodeAndItsShutdownHooks() {
    Run run =
        Fork.of(Jdk.JDK_17, Quitter.class, Strides.FILE)
            .onSlowOrLocal("nas", Strides.DATA)
            .agent("slow=0")
            .run();

    assertThat(run.exitCode()).isEqualTo(7);
    assertThat(run.stderr()).isEmpty();
    assertThat(run.stdout()).isEqualTo(Strides.output());
    assertThat(run.stats().count("prefetches")).isPositive();
  }
}
