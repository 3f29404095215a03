package dev.tipjar.it.harness;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import java.nio.file.Path;
import java.util.Optional;

/**
 * What becomes of a test whose mount cannot be had. With CI=true it fails, so that a green build
 * means that every test ran as written. {@code -Dfuse=off} acts as if FUSE were absent.
 */
final class Rigs {
  private Rigs() {}

  /** Mounts an empty directory through a script, and returns the reason if that fails. */
  static Optional<String> tryMounting(Path script, String profile) {
    if ("off".equals(System.getProperty("fuse"))) {
      return Optional.of("Needs FUSE, and -Dfuse=off was given");
    }
    String empty = Project.newDirectory("probe").toString();
    Command.Output probe =
        Command.run(
            new ProcessBuilder(script.toString(), profile, empty, "true"),
            Project.newDirectory("probe"));
    return probe.exitCode() == 0
        ? Optional.empty()
        : Optional.of("Needs a FUSE mount of " + profile + ": " + probe.stderr().strip());
  }

  static void skipOrFail(String obstacle) {
    failInCi(obstacle);
    abort(obstacle);
  }

  static void failInCi(String obstacle) {
    if (Boolean.parseBoolean(System.getenv("CI"))) {
      fail(obstacle + " (CI=true allows no test to be skipped or to run on other storage)");
    }
  }
}
