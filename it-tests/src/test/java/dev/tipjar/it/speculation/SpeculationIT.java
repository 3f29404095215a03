package dev.tipjar.it.speculation;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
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
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SpeculationIT {
  private static final String STORAGE = "nas,rtt_us=6000";
  private static final String ONLY_SPECULATION = "predict=off,bulk=off";
  private static final int MOST_RUNS = 4;
  private static final String[] COMPILE_AT_ONCE = {
    "-XX:CompileCommand=quiet", "-XX:CompileCommand=BackgroundCompilation,*Loops::*,false"
  };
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
    names.addAll(List.of("chase", "compiled", "disclosed", "threads0", "threads1", "threads2"));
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
  private static Stats speculate(Jdk jdk, List<String> names, String options, String... jvm) {
    Run run =
        loops(jdk, names).onSlow(STORAGE, DATA).agent(ONLY_SPECULATION, options).jvm(jvm).run();
    assertThat(run.assertClean().stdout())
        .isEqualTo(loops(jdk, names).onLocalDisk(DATA).run().stdout());
    return run.stats();
  }

  private static List<JsonObject> sitesOf(Stats stats, String method) {
    List<JsonObject> sites = new ArrayList<>();
    for (JsonElement site : stats.json().getAsJsonObject("speculation").getAsJsonArray("sites")) {
      if (site.getAsJsonObject().get("site").getAsString().contains("Loops." + method + " ")) {
        sites.add(site.getAsJsonObject());
      }
    }
    return sites;
  }

  private static long hintsOf(Stats stats, String method) {
    return sitesOf(stats, method).stream().mapToLong(site -> site.get("hints").getAsLong()).sum();
  }

  private static long total(List<Stats> runs, String counter) {
    return runs.stream().mapToLong(stats -> stats.count("sources", "speculation", counter)).sum();
  }

  /** Whether speculation did with a loop what it should. */
  private static boolean succeeded(Stats stats, String loop) {
    return switch (loop) {
      case "chase" ->
          sitesOf(stats, loop).stream()
              .map(site -> site.get("lastReason").getAsString())
              .toList()
              .equals(List.of("unknown-offset"));
      case "threads" -> hintsOf(stats, "ownThread") > Loops.THREADS * Loops.READS / 2;
      default -> hintsOf(stats, loop) > Loops.READS / 2;
    };
  }

  /**
   * A stalled thread waits only milliseconds for its first hints, which a busy machine may not
   * grant. So the loops that fell short get further runs, while one that cannot work fails them
   * all.
   */
  private static List<Stats> assertEachSucceeds(Jdk jdk, List<String> loops, String... jvm) {
    List<String> left = new ArrayList<>(loops);
    List<Stats> runs = new ArrayList<>();
    while (!left.isEmpty()) {
      List<String> names = Stream.concat(Stream.of("chase"), left.stream()).distinct().toList();
      Stats stats = speculate(jdk, names, "speculation-budget=2000", jvm);
      left.removeIf(loop -> succeeded(stats, loop));
      runs.add(stats);
      assertThat(runs.size() < MOST_RUNS || left.isEmpty()).as("%s in %s", left, stats).isTrue();
    }
    return runs;
  }

  @ParameterizedTest
  @EnumSource(Jdk.class)
  void findsTheReadsOfTheLoopsPeopleWrite(Jdk jdk) {
    List<String> loops = new ArrayList<>(List.of("chase", "threads"));
    loops.addAll(ONE_FILE);
    loops.addAll(List.of("wholeFiles", "fileStreams", "zip"));
    List<Stats> runs = assertEachSucceeds(jdk, loops);
    assertThat(total(runs, "usedBlocks")).isGreaterThan(10 * total(runs, "wastedBlocks"));
  }

  @ParameterizedTest
  @EnumSource(Jdk.class)
  void recoversAnIteratorThatTheJitHasOptimisedAway(Jdk jdk) {
    assertEachSucceeds(jdk, List.of("compiled"), COMPILE_AT_ONCE);
  }

  @Test
  void aBareAnnotationSpeculatesBeforeAnyReadHasStalled() {
    Stats stats = speculate(Jdk.JDK_17, List.of("disclosed"), "speculation-budget=5000");

    assertThat(stats.count("sources", "speculation", "usedBlocks")).as("%s", stats).isEqualTo(20);
  }

  @Test
  void touchesNoExcludedFile() {
    String options = "speculation-budget=2000,exclude=**/parts/a*[0-8]";
    long opened = 0;
    for (int run = 0; run < MOST_RUNS && opened == 0; run++) {
      opened =
          speculate(Jdk.JDK_17, List.of("chase", "wholeFiles"), options).count("filesOpenedAhead");
    }

    assertThat(opened).isBetween(1L, Loops.READS / 6L);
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
