package dev.tipjar.it;

import static dev.tipjar.it.harness.Fork.CACHE_EVERYTHING;
import static dev.tipjar.it.harness.Jdk.JDK_17;
import static dev.tipjar.it.harness.Jdk.JDK_25;
import static dev.tipjar.it.scenario.Setting.DEFAULTS;
import static dev.tipjar.it.scenario.Setting.MEMORY_ON_DISK;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.it.harness.Data;
import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import dev.tipjar.it.harness.OldestAndNewestJdk;
import dev.tipjar.it.harness.Project;
import dev.tipjar.it.harness.Run;
import dev.tipjar.it.programs.BadAdvice;
import dev.tipjar.it.programs.DisclosedForms;
import dev.tipjar.it.programs.Discloser;
import dev.tipjar.it.programs.Pages;
import dev.tipjar.it.scenario.Suite;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;

/** {@code @Discloses} and {@code Hints}, from an application's side. */
class DisclosureIT {

  private static final Data DATA =
      new Data().file("pages", Discloser.FILE_BYTES).file("matrix", 2_089 * 8192);

  /** With no page cache and no readahead, the device sees just what the JVM asks for. */
  private static final String UNCACHED = "nas,nocache,rtt_us=700";

  @TestFactory
  List<DynamicNode> everyFormReachesTheCache() {
    return new Suite(DisclosedForms.class)
        .evidence(
            run ->
                assertThat(disclosed(run, "hintedBlocks"))
                    .isGreaterThan(DisclosedForms.BLOCKS - Pages.COUNT))
        .on(JDK_17, DEFAULTS, "", DisclosureIT::hintsOnly)
        .on(JDK_25, DEFAULTS, "verified", fork -> hintsOnly(fork).jvm("-Xverify:all"))
        .tests();
  }

  @TestFactory
  List<DynamicNode> hintsAreOnlyAdvice() {
    return new Suite(BadAdvice.class)
        .evidence(run -> assertThat(disclosed(run, "hintedBlocks")).isPositive())
        .on(JDK_17, DEFAULTS)
        .on(JDK_25, MEMORY_ON_DISK)
        .tests();
  }

  @Test
  void disclosedRangesAreFetchedInParallelAndOnce() {
    Run run = compare("right", "pages", fork -> hintsOnly(fork.onSlow(UNCACHED, DATA)));

    assertThat(run.traffic().peakReadsInFlight()).isGreaterThan(3);
    assertThat(run.traffic().bytes()).isLessThan((Discloser.PAGES + 1) * Pages.BYTES);
    assertThat(disclosed(run, "usedBlocks")).isGreaterThan(Discloser.PAGES / 2);
  }

  @Test
  void aSequenceFollowsAReaderThatSkips() {
    Run run = compare("gaps", "pages", fork -> hintsOnly(fork.onSlow(UNCACHED, DATA)));

    assertThat(disclosed(run, "usedBlocks")).isGreaterThan(Discloser.PAGES / 2);
  }

  @Test
  void hintsThatAreAllWrongCostFewBytes() {
    Run run = compare("wrong", "pages", fork -> hintsOnly(fork.onSlow(UNCACHED, DATA)));

    assertThat(disclosed(run, "usedBlocks")).isZero();
    assertThat(run.traffic().bytes()).isLessThanOrEqualTo(Discloser.PAGES * Pages.BYTES * 12L / 10);
  }

  @Test
  void aMillionRangesAreKept() {
    Run run = compare("million", "pages", fork -> fork.agent(CACHE_EVERYTHING));

    assertThat(run.stats().count("droppedHints")).isZero();
    assertThat(disclosed(run, "hintedBlocks")).isPositive();
  }

  @Test
  void hintsPastTheLimitAreDroppedAndCounted() {
    Run run = compare("endless", "pages", fork -> fork.agent(CACHE_EVERYTHING));

    assertThat(run.stats().count("droppedHints")).isPositive();
  }

  /** LRU fetches 125,340 blocks here, and the optimum is 34,716. */
  @Test
  void aRepeatedScanLargerThanTheCacheKeepsMostOfIt() {
    Run run = compare("scan", "matrix", fork -> fork.agent(CACHE_EVERYTHING, "block=8k,cache=12m"));

    assertThat(run.stats().count("fetchedBlocks")).isBetween(34_716L, 40_000L);
  }

  @Test
  void aMalformedAnnotationGetsOneWarning() {
    Fork fork = Fork.of(JDK_17, Discloser.class, "malformed", "{}/pages").onLocalDisk(DATA);
    String expected = fork.run().assertClean().stdout();
    Run run = fork.agent().run();

    assertThat(run.stdout()).isEqualTo(expected);
    assertThat(run.stderr())
        .hasLineCount(1)
        .contains("tipjar", "Careless.read(String, long[])", "offsets is $2");
  }

  @Test
  void byteBuddyLoadsOnlyForAClassThatHoldsTheAnnotation() {
    Fork plain = Strides.fork(JDK_17);
    Fork annotated = Fork.of(JDK_17, Discloser.class, "right", "{}/pages").onLocalDisk(DATA);

    assertThat(loadedClasses(plain)).doesNotContain("net.bytebuddy");
    assertThat(loadedClasses(annotated)).contains("net.bytebuddy");
  }

  @ParameterizedTest
  @OldestAndNewestJdk
  void aNamedModuleDisclosesAPrivateFieldWithoutOpeningAnything(Jdk jdk) throws IOException {
    String modulePath = compileModule() + ":" + Project.HINTS_JAR;
    Fork fork = Fork.java(jdk, "-p", modulePath, "-m", "app/app.Main", "{}/pages");
    Run run = hintsOnly(fork.onSlowOrLocal("nas", DATA)).run().assertClean();

    assertThat(run.stdout()).isEqualTo("app read 8192 and 4096");
    assertThat(disclosed(run, "hintedBlocks")).isEqualTo(3);
  }

  private static Path compileModule() throws IOException {
    Path directory = Project.newDirectory("module");
    Path descriptor =
        Files.writeString(
            directory.resolve("module-info.java"), "module app { requires dev.tipjar.hints; }");
    Path main =
        Files.writeString(
            directory.resolve("Main.java"),
            """
            package app;
            public class Main {
              private static java.io.RandomAccessFile table;
              @dev.tipjar.Discloses(files = "table", lengths = "8192")
              private static int header() throws Exception {
                return table.read(new byte[8192]);
              }
              public static void main(String[] arguments) throws Exception {
                table = new java.io.RandomAccessFile(arguments[0], "r");
                System.out.print(Main.class.getModule().getName() + " read " + header());
                try (var plan = dev.tipjar.Hints.open()) {
                  plan.range(table, 1 << 20, 4096);
                  table.seek(1 << 20);
                  System.out.print(" and " + table.read(new byte[4096]));
                }
              }
            }
            """);
    Path classes = directory.resolve("classes");
    String[] javac = {
      "--release=17", "-p", "" + Project.HINTS_JAR, "-d", "" + classes, "" + descriptor, "" + main
    };
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, javac)).isZero();
    return classes;
  }

  private static String loadedClasses(Fork fork) {
    return fork.agent(CACHE_EVERYTHING).jvm("-verbose:class").run().stdout();
  }

  /** Runs a mode of {@link Discloser} without the agent and with it, and returns the latter. */
  private static Run compare(String mode, String file, UnaryOperator<Fork> withAgent) {
    Fork fork = Fork.of(JDK_17, Discloser.class, mode, "{}/" + file).onLocalDisk(DATA);
    String expected = fork.run().assertClean().stdout();
    Run run = withAgent.apply(fork).run();
    assertThat(run.assertClean().stdout()).isEqualTo(expected);
    return run;
  }

  private static Fork hintsOnly(Fork fork) {
    return fork.agent("predict=off,speculate=off,bulk=off");
  }

  private static long disclosed(Run run, String counter) {
    return run.stats().count("sources", "disclosed", counter);
  }
}
