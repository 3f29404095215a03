package dev.tipjar.it.harness;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The emulated slow device of demo-apps/slowfs. {@code -Dfuse=off} acts as if FUSE were absent. */
public final class SlowFs {

  private static final Path ON_SLOW = Project.ROOT.resolve("demo-apps/slowfs/on-slow");
  private static final Pattern REPORT =
      Pattern.compile(
          "slowfs: .*\\breads=(\\d+) bytes=(\\d+) metadata=\\d+ peak_in_flight=(\\d+).*\n");
  private static final Optional<String> OBSTACLE = tryMounting();

  /** What the device saw during one run. */
  public record Traffic(long reads, long bytes, long peakReadsInFlight) {}

  private SlowFs() {}

  /** Whether slowfs can be mounted on this machine. */
  public static boolean isAvailable() {
    return OBSTACLE.isEmpty();
  }

  /** Skips the calling test, with the reason, unless slowfs can be mounted. */
  public static void assumeAvailable() {
    assumeTrue(isAvailable(), () -> "Needs FUSE: " + OBSTACLE.orElseThrow());
  }

  /** The words that put a command on a fresh mount of a directory. */
  static List<String> prefix(String profile, Path directory) {
    return List.of(ON_SLOW.toString(), profile, directory.toString());
  }

  static Optional<Traffic> trafficIn(String stderr) {
    Matcher report = REPORT.matcher(stderr);
    if (!report.find()) {
      return Optional.empty();
    }
    return Optional.of(
        new Traffic(
            Long.parseLong(report.group(1)),
            Long.parseLong(report.group(2)),
            Long.parseLong(report.group(3))));
  }

  static String withoutReport(String stderr) {
    return REPORT.matcher(stderr).replaceFirst("");
  }

  private static Optional<String> tryMounting() {
    if ("off".equals(System.getProperty("fuse"))) {
      return Optional.of("-Dfuse=off was given");
    }
    String empty = Project.newDirectory("probe").toString();
    Command.Output probe =
        Command.run(
            new ProcessBuilder(ON_SLOW.toString(), "nas", empty, "true"),
            Project.newDirectory("probe"));
    return probe.exitCode() == 0 ? Optional.empty() : Optional.of(probe.stderr().strip());
  }
}
