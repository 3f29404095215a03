package dev.tipjar.it.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Runs a process to its end, keeping its command line and output in a directory. */
final class Command {

  /** Only there to end a hang: far more than any program needs on a loaded machine. */
  static final Duration PATIENCE = Duration.ofSeconds(180);

  record Output(int exitCode, String stdout, String stderr) {}

  private Command() {}

  static Output run(ProcessBuilder builder, Path logDirectory) {
    return run(builder, logDirectory, PATIENCE);
  }

  static Output run(ProcessBuilder builder, Path logDirectory, Duration patience) {
    long seconds = patience.toSeconds();
    Path stdout = logDirectory.resolve("stdout");
    Path stderr = logDirectory.resolve("stderr");
    try {
      Files.writeString(logDirectory.resolve("command"), String.join(" ", builder.command()));
      Process process =
          builder.redirectOutput(stdout.toFile()).redirectError(stderr.toFile()).start();
      process.getOutputStream().close();
      if (!process.waitFor(seconds, TimeUnit.SECONDS)) {
        end(process);
        throw new AssertionError("No exit after " + seconds + " s; see " + logDirectory);
      }
      return new Output(process.exitValue(), text(stdout), text(stderr));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new AssertionError("Interrupted while waiting for " + builder.command(), e);
    }
  }

  /** Children go first, which gives a wrapper script the chance to unmount. */
  private static void end(Process process) throws InterruptedException {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    if (!process.waitFor(2, TimeUnit.SECONDS)) {
      process.destroyForcibly();
    }
  }

  private static String text(Path file) throws IOException {
    return new String(Files.readAllBytes(file), UTF_8);
  }
}
