package dev.tipjar.it.profile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.it.harness.Data;
import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import dev.tipjar.it.harness.Project;
import dev.tipjar.it.harness.Run;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProfileIT {
  private static final Data DATA = new Data().file("a", 16 << 20).file("b", 16 << 20);
  private static final Jdk JDK = Jdk.JDK_17;

  private static String expected;

  private final Path directory = Project.newDirectory("profile");
  private final Path profile = directory.resolve("job.profile");

  @BeforeAll
  static void runWithoutTheAgent() {
    expected = Fork.of(JDK, Chase.class, "{}/a").onLocalDisk(DATA).run().assertClean().stdout();
  }

  @ParameterizedTest
  @CsvSource({"JDK_17, auto", "JDK_25, strict"})
  void aRepeatRunOnSlowStorageIsFetchedAheadAndReadsNoMore(Jdk jdk, String consistency) {
    Fork fork =
        chase(jdk, "a", "consistency=" + consistency)
            .onSlow("nas", DATA)
            .mountedAt(directory.resolve("mount"));
    Run first = fork.run().assertClean();
    Run second = fork.run().assertClean();
    assertThat(first.stdout()).isEqualTo(expected);
    assertThat(second.stdout()).isEqualTo(expected);
    assertThat(first.stats().count("reads")).as("reads recorded").isEqualTo(Chase.HOPS);
    assertThat(usedBlocks(first)).isZero();
    assertThat(usedBlocks(second)).isGreaterThan(Chase.HOPS * 3 / 4);
    assertThat(first.stats().count("bulkBytes")).as("which must not hide reads").isPositive();
    Run unaided = Fork.of(JDK, Chase.class, "{}/a").agent("bulk=off").onSlow("nas", DATA).run();
    assertThat(second.traffic().bytes()).isLessThan(unaided.traffic().bytes() * 11 / 10);
  }

  @Test
  void twoJvmsThatShareAProfileBothFindTheirReadsInIt() {
    Fork one = chase(JDK, "a", Fork.CACHE_EVERYTHING).onLocalDisk(DATA);
    Fork two = chase(JDK, "b", Fork.CACHE_EVERYTHING).onLocalDisk(DATA);
    CompletableFuture<Run> other = CompletableFuture.supplyAsync(two::run);
    one.run().assertClean();
    other.join().assertClean();
    for (Fork fork : new Fork[] {one, two}) {
      Run again = fork.run().assertClean();
      assertThat(again.stats().count("sources", "profile", "hintedBlocks"))
          .isGreaterThan(Chase.HOPS * 3 / 4);
    }
    assertThat(directory.toFile().list()).containsExactly("job.profile");
  }

  @ParameterizedTest
  @CsvSource({
    "TIPJAR, is truncated, false",
    "TIPJARPF-and-the-future, has the newer version, true"
  })
  void anUnusableProfileIsNamedInOneWarningAndTheRunGoesOn(
      String contents, String cause, boolean kept) throws IOException {
    Files.writeString(profile, contents);
    Run run = chase(JDK, "a", Fork.CACHE_EVERYTHING).onLocalDisk(DATA).run();
    assertThat(run.exitCode()).isZero();
    assertThat(run.stdout()).isEqualTo(expected);
    assertThat(run.stderr().lines()).singleElement().asString().contains(profile + " " + cause);
    assertThat(run.stats().enabled()).isTrue();
    assertThat(Files.readString(profile, StandardCharsets.ISO_8859_1).equals(contents))
        .isEqualTo(kept);
  }

  private Fork chase(Jdk jdk, String file, String options) {
    // On a busy machine even the read of a class file can look slow, and would then be counted.
    return Fork.of(jdk, Chase.class, "{}/" + file)
        .agent("profile=" + profile, "include={}/*", options);
  }

  private static long usedBlocks(Run run) {
    return run.stats().count("sources", "profile", "usedBlocks");
  }
}
