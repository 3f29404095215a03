package dev.tipjar.it.harness;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The real FUSE clients of demo-apps/mounts. {@link Fork#onSlow} takes one's name and options, such
 * as {@code sshfs,rtt_us=20000}, in the place of a profile of slowfs.
 */
public final class RealMount {
  static final Path ON_MOUNT = Project.ROOT.resolve("demo-apps/mounts/on-mount");
  static final Pattern REPORT =
      Pattern.compile("on-mount: wall_ms=\\d+ requests=(\\d+) bytes=(\\d+) .*\n");

  private static final List<String> CLIENTS =
      List.of("sshfs", "rclone-s3", "rclone-webdav", "s3fs");
  private static final Map<String, Optional<String>> OBSTACLES = new ConcurrentHashMap<>();

  /** What crossed the network during one run: requests to the server, and bytes from it. */
  public record Wire(long requests, long bytes) {}

  private RealMount() {}

  /** What the relay counted during a run on a real client. */
  public static Wire wireOf(Run run) {
    Matcher report;
    try {
      report = REPORT.matcher(Files.readString(run.directory().resolve("stderr")));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (!report.find()) {
      throw new AssertionError("No report from on-mount in " + run.directory());
    }
    return new Wire(Long.parseLong(report.group(1)), Long.parseLong(report.group(2)));
  }

  /** Whether a profile is a real client, with any options. */
  public static boolean isNamedBy(String profile) {
    return CLIENTS.contains(clientOf(profile));
  }

  /** Skips the calling test unless the client can be mounted, or fails it where CI=true. */
  static void assumeAvailable(String profile) {
    OBSTACLES
        .computeIfAbsent(clientOf(profile), client -> Rigs.tryMounting(ON_MOUNT, client))
        .ifPresent(Rigs::skipOrFail);
  }

  private static String clientOf(String profile) {
    return profile.split(",", 2)[0];
  }
}
