package dev.tipjar.it;

import static dev.tipjar.it.harness.Fork.CACHE_EVERYTHING;
import static dev.tipjar.it.harness.Jdk.JDK_17;
import static dev.tipjar.it.harness.Project.AGENT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Options, from each of the three places that can hold them. */
class OptionsIT {

  @ParameterizedTest
  @CsvSource({
    "cahce=1m, cahce, cache",
    "consistency=strikt, strikt, strict",
    "cache=lots, lots, cache",
    "predict, predict, predict"
  })
  void aBadOptionGetsOneLineAndTheProgramRunsWithoutTheAgent(
      String option, String named, String advised) {
    Run run = Strides.fork(JDK_17).agent(option).run();

    assertRanWithOneMessage(run, named, advised);
    assertThat(run.directory().resolve("stats.json")).doesNotExist();
  }

  @Test
  void aBadVariableIsNamedToo() {
    Run run = Strides.fork(JDK_17).agent().env("TIPJAR_CACHE", "lots").run();

    assertRanWithOneMessage(run, "TIPJAR_CACHE", "lots");
  }

  @Test
  void statsThatCannotBeWrittenCostOneLine() {
    Run run = Strides.fork(JDK_17).jvm(AGENT + "=stats=" + Strides.FILE + "/stats.json").run();

    assertRanWithOneMessage(run, "stats.json");
  }

  @Test
  void anArgumentBeatsAPropertyWhichBeatsAVariable() {
    Fork fork = Strides.fork(JDK_17).agent(CACHE_EVERYTHING);

    assertThat(capacityBytes(fork.env("TIPJAR_CACHE", "2m"))).isEqualTo(2 << 20);
    assertThat(capacityBytes(fork.jvm("-Dtipjar.cache=3072k"))).isEqualTo(3 << 20);
    assertThat(capacityBytes(fork.agent("cache=4m"))).isEqualTo(4 << 20);
  }

  @Test
  void statsMayBeNamedAfterTheProcess() {
    Run run = Strides.fork(JDK_17).jvm(AGENT + "=stats=of-%p.json").run().assertClean();

    assertThat(run.directory().toFile().list()).anyMatch(name -> name.matches("of-\\d+\\.json"));
  }

  @ParameterizedTest
  @CsvSource({
    "include=**.bin, true",
    "include=**.txt, false",
    "'include=**.bin,exclude=**.txt;{}/input.*', false"
  })
  void globsChooseTheFiles(String options, boolean served) {
    Run run = Strides.fork(JDK_17).agent(CACHE_EVERYTHING, options).run().assertClean();

    assertThat(run.stdout()).isEqualTo(Strides.output());
    assertThat(run.stats().servedBytes() > 0).isEqualTo(served);
  }

  @Test
  void debugLoggingGoesToStandardErrorAlone() {
    Run run = Strides.fork(JDK_17).agent(CACHE_EVERYTHING, "log=debug").run();

    assertThat(run.stdout()).isEqualTo(Strides.output());
    assertThat(run.stderr().lines()).isNotEmpty().allMatch(line -> line.contains("tipjar"));
  }

  private static long capacityBytes(Fork fork) {
    return fork.run().assertClean().stats().count("capacityBytes");
  }

  private static void assertRanWithOneMessage(Run run, String... words) {
    assertThat(run.exitCode()).isZero();
    assertThat(run.stdout()).isEqualTo(Strides.output());
    assertThat(run.stderr()).hasLineCount(1).contains("tipjar").contains(words);
  }
}
