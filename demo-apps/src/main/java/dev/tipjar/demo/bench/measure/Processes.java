package dev.tipjar.demo.bench.measure;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** Runs one child process at a time, to its end, and leaves none behind. */
public final class Processes {
  /** Each could give the baseline an agent or flags that its command line does not show. */
  private static final List<String> JVM_VARIABLES =
      List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS");

  private final Path scratch;
  private final Duration timeout;

  /** What a process left: {@code seconds} runs from its launch to its exit. */
  record Finished(int status, String out, String err, double seconds) {
    String complaint() {
      return err.lines().findFirst().orElse("exit status " + status);
    }
  }

  public Processes(Path scratch, Duration timeout) {
    this.scratch = scratch;
    this.timeout = timeout;
  }

  /** Asks all the processes that this JVM started to end, which unmounts their devices. */
  public static void stopAll() {
    ProcessHandle.current().descendants().forEach(ProcessHandle::destroy);
  }

  /** Quotes a command for a POSIX shell. */
  public static String quote(List<String> command) {
    return command.stream()
        .map(w -> w.matches("[\\w@%+=:,./-]+") ? w : "'" + w.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" "));
  }

  /** Runs a command that must succeed. */
  Finished run(List<String> command) throws IOException, InterruptedException {
    Finished finished = attempt(command);
    if (finished.status() != 0) {
      throw new IOException(
          "exit status " + finished.status() + " from " + quote(command) + "\n" + finished.err());
    }
    return finished;
  }

  Finished attempt(List<String> command) throws IOException, InterruptedException {
    Path out = scratch.resolve("stdout");
    Path err = scratch.resolve("stderr");
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectOutput(out.toFile()).redirectError(err.toFile());
    JVM_VARIABLES.forEach(builder.environment()::remove);
    long startNanos = System.nanoTime();
    Process process = builder.start();
    process.getOutputStream().close();
    if (!process.waitFor(timeout.toMillis(), TimeUnit.MILLISECONDS)) {
      process.descendants().forEach(ProcessHandle::destroy);
      process.destroy();
      throw new IOException("no end after " + timeout.toSeconds() + " s to " + quote(command));
    }
    double seconds = (System.nanoTime() - startNanos) / 1e9;
    return new Finished(process.exitValue(), text(out), text(err), seconds);
  }

  private static String text(Path file) throws IOException {
    return new String(Files.readAllBytes(file), UTF_8);
  }
}
