package dev.tipjar.it.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Optional;

/**
 * What a finished {@link Fork} left behind.
 *
 * @param stdout with the place of the data written as {@code {}}, so that runs can be compared
 * @param stderr likewise, and without the report of slowfs
 * @param directory the working directory, which also holds the command line and the raw output
 */
public record Run(
    int exitCode, String stdout, String stderr, Path directory, Optional<SlowFs.Traffic> device) {

  static final String STATS_FILE = "stats.json";

  /** Asserts that the program exited with 0 and that nothing was written to standard error. */
  public Run assertClean() {
    assertThat(stderr).as("standard error in %s", directory).isEmpty();
    assertThat(exitCode).as("exit code in %s", directory).isZero();
    return this;
  }

  /** Asserts that the agent was on to the end, and that its cache answered reads. */
  public Run assertServed() {
    stats().assertServed();
    return this;
  }

  /** The agent's counters. */
  public Stats stats() {
    Path file = directory.resolve(STATS_FILE);
    assertThat(file).as("the agent's stats; standard error was: %s", stderr).isRegularFile();
    return Stats.in(file);
  }

  /** What slowfs saw. */
  public SlowFs.Traffic traffic() {
    return device.orElseThrow(() -> new AssertionError("No report from slowfs in " + directory));
  }
}
