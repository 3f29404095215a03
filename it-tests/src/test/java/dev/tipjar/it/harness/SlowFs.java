package dev.tipjar.it.harness;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The emulated slow device of demo-apps/slowfs. It hands the names of real clients on to {@link
 * RealMount}.
 */
public final class SlowFs {

  private static final Path ON_SLOW = Project.ROOT.resolve("demo-apps/slowfs/on-slow");
  private static final Pattern REPORT =
      Pattern.compile(
          "slowfs: .*\\breads=(\\d+) bytes=(\\d+) metadata=\\d+ peak_in_flight=(\\d+).*\n");
  private static final Optional<String> OBSTACLE = Rigs.tryMounting(ON_SLOW, "nas");

  /** What the device saw during one run. */
  public record Traffic(long reads, long bytes, long peakReadsInFlight) {}

  private SlowFs() {}

  /** Whether slowfs can be mounted on this machine. Where CI=true it must be, or the test fails. */
  public static boolean isAvailable() {
    OBSTACLE.ifPresent(Rigs::failInCi);
    return OBSTACLE.isEmpty();
  }

  /**
   * Skips the calling test, with the reason, unless slowfs can be mounted, or fails it where
   * CI=true.
   */
  public static void assumeAvailable() {
    OBSTACLE.ifPresent(Rigs::skipOrFail);
  }

  /** The words that put a command on a fresh mount of a directory. */
  static List<String> prefix(String profile, Path directory) {
    if (RealMount.isNamedBy(profile)) {
      RealMount.assumeAvailable(profile);
      return List.of(RealMount.ON_MOUNT.toString(), profile, directory.toString());
    }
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
    return RealMount.REPORT.matcher(REPORT.matcher(stderr).replaceFirst("")).replaceFirst("");
  }
}
