package dev.tipjar.it.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.SplittableRandom;

/**
 * A directory of input files. The JVM's cache answers only for files that have been unchanged for
 * two seconds, so a fork with the agent first waits for that. Make data early and share it between
 * tests, and the wait is paid once or not at all.
 *
 * <p>Files and directories are dated an hour back, because the agent keeps out of directories that
 * were written to in the last minute. A test of young files writes into {@link #directory} itself.
 */
public final class Data {

  /** The two seconds of the consistency contract, and a margin. */
  public static final long SETTLING_MILLIS = 2_100;

  private static final Duration AGE = Duration.ofHours(1);

  private final Path directory = Project.newDirectory("data");
  private volatile long changedAtMillis;

  /** Fills a directory by any means. */
  public interface Writer {
    /** Writes files under the directory. */
    void writeInto(Path directory) throws Exception;
  }

  /** Where the files are on the local disk. */
  public Path directory() {
    return directory;
  }

  /** What {@link #file} writes under a name. A forked program may call this too. */
  public static byte[] bytes(String name, int sizeBytes) {
    byte[] bytes = new byte[sizeBytes];
    new SplittableRandom(name.hashCode()).nextBytes(bytes);
    return bytes;
  }

  /** Adds a file of pseudo-random bytes that depend on its name alone. */
  public Data file(String name, int sizeBytes) {
    Path file = directory.resolve(name);
    try {
      Files.createDirectories(file.getParent());
      Files.write(file, bytes(name, sizeBytes));
      FileTime past = FileTime.from(Instant.now().minus(AGE));
      for (Path path = file; path.startsWith(directory); path = path.getParent()) {
        Files.setLastModifiedTime(path, past);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    changedAtMillis = System.currentTimeMillis();
    return this;
  }

  /** Adds whatever the writer makes. An old date that the writer gives a file stays. */
  public Data with(Writer writer) {
    try {
      writer.writeInto(directory);
      backdateWhatIsNew();
    } catch (Exception e) {
      throw new AssertionError("Could not write test data into " + directory, e);
    }
    changedAtMillis = System.currentTimeMillis();
    return this;
  }

  public void awaitSettled() {
    try {
      Thread.sleep(Math.max(0, changedAtMillis + SETTLING_MILLIS - System.currentTimeMillis()));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new AssertionError("Interrupted while files settled", e);
    }
  }

  /** Java would open each file to set its time, and so hang on a FIFO. */
  private void backdateWhatIsNew() throws IOException, InterruptedException {
    String script = "find . -mmin -%d -exec touch -h -m -d '%d minutes ago' {} +";
    Process find =
        new ProcessBuilder("sh", "-c", script.formatted(AGE.toMinutes() / 2, AGE.toMinutes()))
            .directory(directory.toFile())
            .redirectErrorStream(true)
            .start();
    String complaints = new String(find.getInputStream().readAllBytes(), UTF_8);
    if (find.waitFor() != 0) {
      throw new IOException(complaints);
    }
  }
}
