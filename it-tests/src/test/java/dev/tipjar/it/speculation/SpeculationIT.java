package dev.tipjar.it.speculation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.it.harness.Data;
import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import dev.tipjar.it.harness.Run;
import dev.tipjar.it.harness.Stats;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SpeculationIT {
  private static final String STORAGE = "nas";
  private static final String ONLY_SPECULATION = "predict=off,bulk=off";
  private static final List<String> ONE_FILE =
      List.of("counted", "lambda", "stream", "recursion", "proxy", "search", "channelPosition");
  private static final Data DATA = new Data().with(SpeculationIT::write);

  private static void write(Path directory) throws IOException {
    ByteBuffer table = ByteBuffer.allocate(Loops.RECORDS * Loops.RECORD_BYTES);
    Files.createDirectory(directory.resolve("parts"));
    try (ZipOutputStream zip =
        new ZipOutputStream(Files.newOutputStream(directory.resolve("zip")))) {
      for (int record = 0; record < Loops.RECORDS; record++) {
        table.putLong(record * Loops.RECORD_BYTES, record);
        Files.write(directory.resolve("parts/a" + record), Data.bytes("a" + record, 3000));
        Files.write(directory.resolve("parts/b" + record), Data.bytes("b" + record, 3000));
        zip.putNextEntry(new ZipEntry("entry" + record));
        zip.write(Data.bytes("entry" + record, 9000));
      }
    }
    List<String> names = new ArrayList<>(ONE_FILE);
    names.addAll(List.of("warmUp", "disclosed", "threads0", "threads1", "threads2"));
    for (String name : names) {
      Files.write(directory.resolve(name), table.array());
    }
  }

  private static Fork loops(Jdk jdk, List<String> names) {
    List<String> arguments = new ArrayList<>(List.of("{}"));
    arguments.addAll(names);
    return Fork.of(jdk, Loops.class, arguments.toArray(String[]::new));
  }

  /** Runs loops with the agent, and checks their output against a run without it. */
  private static Stats speculate(Jdk jdk, List<String> names, String... options) {
    Run run =
        loops(jdk, names)
            .onSlow(STORAGE, DATA)
            .agent(ONLY_SPECULATION)
            .agent(options)
            .jvm(Speculating.EXPECTED)
            .run();
    assertThat(run.assertClean().stdout())
        .isEqualTo(loops(jdk, names).onLocalDisk(DATA).run().stdout());
    return run.stats();
  }

  private static long hintsOf(Stats stats, String method) {
    return Sites.hints(stats, "Loops." + method);
  }

  @ParameterizedTest
  @EnumSource(Jdk.class)
  void findsTheReadsOfTheLoopsPeopleWrite(Jdk jdk) {
    List<String> loops = new ArrayList<>(ONE_FILE);
    loops.addAll(List.of("wholeFiles", "fileStreams", "zip"));
    List<String> all = new ArrayList<>(List.of("warmUp"));
    all.addAll(loops);
    all.addAll(List.of("threads", "disclosed"));

    Stats stats = speculate(jdk, all);

    for (String loop : loops) {
      assertThat(hintsOf(stats, loop)).as("%s in %s", loop, stats).isGreaterThan(Loops.READS / 2);
    }
    assertThat(hintsOf(stats, "ownThread"))
        .as("threads in %s", stats)
        .isGreaterThan(Loops.THREADS * Loops.READS / 2);
    assertThat(hintsOf(stats, "marked"))
        .as("hints after the first for a marked method that reads nothing, in %s", stats)
        .isEqualTo(Loops.MARKED_READS - 1);
    assertThat(stats.count("sources", "speculation", "usedBlocks"))
        .isGreaterThan(10 * stats.count("sources", "speculation", "wastedBlocks"));
  }

  @Test
  void aBareAnnotationStartsSpeculationBeforeAnyReadHasStalled() {
    Stats stats = speculate(Jdk.JDK_17, List.of("disclosed"));

    assertThat(stats.count("misses")).isZero();
    assertThat(stats.json().getAsJsonObject("speculation").get("loaded").getAsBoolean()).isTrue();
  }

  @Test
  void touchesNoExcludedFile() {
    Stats stats =
        speculate(Jdk.JDK_17, List.of("warmUp", "wholeFiles"), "exclude=**/parts/a*[0-4]");

    assertThat(stats.count("filesOpenedAhead"))
        .as("%s", stats)
        .isBetween(1L, Loops.records("wholeFiles").stream().filter(n -> n % 10 > 4).count());
  }

  @Test
  void loadsNothingWhenSwitchedOff() {
    Stats stats = speculate(Jdk.JDK_17, List.of("counted"), "speculate=off,slow=0");

    assertThat(stats.count("misses")).isPositive();
    assertThat(stats.json().getAsJsonObject("speculation").get("loaded").getAsBoolean()).isFalse();
  }

  @Test
  void aloneSwitchesOffInAJvmWithoutLiveFrames(@TempDir Path patch) throws IOException {
    Path source =
        Files.createDirectories(patch.resolve("java/lang")).resolve("LiveStackFrame.java");
    Files.writeString(
        source, "package java.lang; interface LiveStackFrame extends StackWalker.StackFrame {}");
    String option = "--patch-module=java.base=" + patch;
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    option,
                    "-source",
                    "17",
                    "-target",
                    "17",
                    "-nowarn",
                    source.toString()))
        .isZero();

    Run run =
        loops(Jdk.JDK_17, List.of("counted"))
            .onSlow(STORAGE, DATA)
            .agent("slow=0,bulk=off")
            .jvm(option)
            .run();

    assertThat(run.stdout()).startsWith("counted ");
    assertThat(run.stderr()).contains("speculation is off").hasLineCount(1);
    assertThat(run.stats().enabled()).isTrue();
    assertThat(run.stats().servedBytes()).isPositive();
  }
}
