package dev.tipjar.demo.bench.measure;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A script stands in for vmtouch. */
@EnabledOnOs(OS.LINUX)
class PreloadTest {
  @TempDir Path directory;

  @Test
  void programRunsAfterItsDataIsLoaded() throws Exception {
    Processes.Finished run = run("echo loaded \"$@\"", Preload.NO_LIMIT);

    assertThat(run.out()).isEqualTo("loaded -qt {}\nthe program\n");
    assertThat(run.err()).doesNotContain("stopped");
  }

  @Test
  void loadingThatOutlastsItsLimitEndsTheRun() throws Exception {
    Processes.Finished run = run("exec sleep 600", 0.05);

    assertThat(run.status()).isZero();
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains("measured: stopped=1\n");
  }

  @Test
  void failedLoadingFailsTheRun() throws Exception {
    Processes.Finished run = run("exit 3", Preload.NO_LIMIT);

    assertThat(run.status()).isNotZero();
    assertThat(run.out()).isEmpty();
  }

  private Processes.Finished run(String vmtouch, double limitSeconds)
      throws IOException, InterruptedException {
    Path script = Files.writeString(directory.resolve("vmtouch"), "#!/bin/sh\n" + vmtouch + "\n");
    Files.setPosixFilePermissions(script, PosixFilePermissions.fromString("rwx------"));
    List<String> line =
        new ArrayList<>(List.of("env", "PATH=" + directory + ":" + System.getenv("PATH")));
    line.addAll(Preload.before(List.of("echo", "the program"), limitSeconds));
    return new Processes(directory, Duration.ofMinutes(1)).attempt(line);
  }
}
