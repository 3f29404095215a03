package dev.tipjar.it;

import static dev.tipjar.it.harness.Fork.CACHE_EVERYTHING;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import dev.tipjar.it.harness.Project;
import dev.tipjar.it.harness.Run;
import dev.tipjar.it.programs.Salvager;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Failures of the storage under a prefetch, and of the agent itself. */
class FailureIT {

  private static final int END = 100 * Salvager.STRIDE_BYTES;

  private static String healthyOutput;

  @TempDir Path directory;

  /** A jar that lacks a class fails wherever that class is first needed. */
  @ParameterizedTest
  @CsvSource({
    "JDK_17, agent/patch/MethodPatch", // while patching
    "JDK_17, agent/files/Scope", // while the engine loads
    "JDK_25, cache/io/Fetch", // in a read, under the cache's lock, with blocks pinned
    "JDK_17, cache/event/ReadEvent", // in a read, after the position has moved into the JVM
    "JDK_25, inference/ppm/Step", // in a predictor
  })
  void aFailureInTheAgentCostsOneLine(Jdk jdk, String missing) throws IOException {
    Path jar = Files.copy(Project.AGENT_JAR, directory.resolve("damaged agent.jar"));
    try (FileSystem zip = FileSystems.newFileSystem(jar)) {
      Files.delete(zip.getPath("META-INF/tipjar/dev/tipjar/" + missing + ".classdata"));
    }

    Strides.DATA.awaitSettled();
    Run run =
        salvager(jdk, END)
            .onLocalDisk(Strides.DATA)
            .jvm("-javaagent:" + jar + "=" + CACHE_EVERYTHING)
            .run();

    assertThat(run.stdout()).isEqualTo(healthyOutput());
    assertThat(run.exitCode()).isZero();
    assertThat(run.stderr()).hasLineCount(1).contains("tipjar", "off", missing);
  }

  @ParameterizedTest
  @CsvSource({
    "JDK_17, nas, 3600010, 1",
    "JDK_25, nas, 4040010, 0", // where only a prefetch goes
    "JDK_25, object, 3603100, 0", // in a block that is read, but beyond the record
  })
  void aBadSectorRaisesAnErrorOnlyWhereTheProgramReadsIt(
      Jdk jdk, String profile, int badByte, int errors) {
    String device = profile + ",rtt_us=500,bad_byte=" + badByte;
    Run plain = salvager(jdk, END).onSlow(device, Strides.DATA).run().assertClean();
    Run run = salvager(jdk, END).onSlow(device, Strides.DATA).agent("slow=0").run().assertClean();

    assertThat(plain.stdout()).hasLineCount(errors + 1);
    assertThat(run.stdout()).isEqualTo(plain.stdout());
    assertThat(run.stats().servedBytes()).isGreaterThan(50 * 3_000);
  }

  private static Fork salvager(Jdk jdk, int end) {
    return Fork.of(jdk, Salvager.class, Strides.FILE, Integer.toString(end));
  }

  private static String healthyOutput() {
    if (healthyOutput == null) {
      healthyOutput = salvager(Jdk.JDK_17, END).onLocalDisk(Strides.DATA).run().stdout();
    }
    return healthyOutput;
  }
}
