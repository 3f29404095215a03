package dev.tipjar.it.harness;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;

/**
 * A directory of input files. The JVM's cache answers only for files that have been unchanged for
 * two seconds, so a fork with the agent first waits for that. Make data early and share it between
 * tests, and the wait is paid once or not at all.
 */
public final class Data {

  /** The two seconds of the consistency contract, and a margin. */
  public static final long SETTLING_MILLIS = 2_100;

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
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    changedAtMillis = System.currentTimeMillis();
    return this;
  }

  /** Adds whatever the writer makes. */
  public Data with(Writer writer) {
    try {
      writer.writeInto(directory);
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
}
