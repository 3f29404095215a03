package dev.tipjar.demo.data;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;

/**
 * Generates each dataset once, in a directory of its own making. It changes nothing that it did not
 * create. A dataset appears under its name only when whole, so an interrupted run leaves no trap.
 */
public final class DataStore {
  /** Raise the number when a generator's output changes. */
  static final String DIRECTORY = "tipjar-data-v1";

  /** The agent does not cache a file changed in the last two seconds, and real data is older. */
  static final Duration SETTLING = Duration.ofMillis(2500);

  /** The agent keeps out of directories written to in the last minute, so data is dated back. */
  private static final Duration AGE = Duration.ofHours(1);

  private static final String MARKER = "README.txt";
  private static final String MARKER_TEXT = "Made by tipjar's demo-apps/run. Safe to delete.\n";

  private final Path root;

  /** Opens or creates the store inside {@code parent}, which must exist. */
  public DataStore(Path parent) throws IOException {
    root = parent.resolve(DIRECTORY);
    Path marker = root.resolve(MARKER);
    if (!Files.exists(root)) {
      Files.createDirectory(root);
      Files.writeString(marker, MARKER_TEXT);
    } else if (!Files.isRegularFile(marker) || !Files.readString(marker).equals(MARKER_TEXT)) {
      throw new IOException(root + " exists and is not the demo's own; move it or choose another");
    }
  }

  /** Returns a small file that every store has. */
  public Path marker() {
    return root.resolve(MARKER);
  }

  public Path directoryOf(Dataset dataset) {
    return root.resolve(dataset.name());
  }

  public boolean has(Dataset dataset) {
    return Files.isDirectory(directoryOf(dataset));
  }

  /** Writes a dataset that the store does not have. */
  public void generate(Dataset dataset) throws IOException {
    Path partial = Files.createDirectory(root.resolve("partial-" + UUID.randomUUID()));
    try {
      dataset.generator().writeTo(partial);
      backdate(partial);
      if (!has(dataset)) { // Another run may have made it meanwhile.
        Files.move(partial, directoryOf(dataset), StandardCopyOption.ATOMIC_MOVE);
      }
    } finally {
      if (Files.exists(partial)) {
        PathUtils.deleteDirectory(partial);
      }
    }
  }

  /** Returns how long a generated dataset must still rest before it is measured. */
  public Duration timeToSettle(Dataset dataset, Instant now) throws IOException {
    Instant finished =
        ((FileTime) Files.getAttribute(directoryOf(dataset), "unix:ctime")).toInstant();
    long millis = Duration.between(now, finished.plus(SETTLING)).toMillis();
    return Duration.ofMillis(Math.max(0, Math.min(millis, SETTLING.toMillis())));
  }

  private static void backdate(Path tree) throws IOException {
    FileTime past = FileTime.from(Instant.now().minus(AGE));
    try (Stream<Path> paths = Files.walk(tree)) {
      for (Path path : paths.toList()) {
        Files.setLastModifiedTime(path, past);
      }
    }
  }
}
