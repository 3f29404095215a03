package dev.tipjar.it.harness;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Where the build has left things, and scratch space on the build's own disk. */
public final class Project {

  /** The top of the source tree. */
  public static final Path ROOT =
      Path.of(System.getProperty("project.root", "..")).toAbsolutePath().normalize();

  /** The packaged agent, or the jar that {@code -Dagent.jar=FILE} names. */
  public static final Path AGENT_JAR =
      ROOT.resolve(System.getProperty("agent.jar", "agent/target/tipjar.jar"));

  /** The JVM's option that loads it. */
  public static final String AGENT = "-javaagent:" + AGENT_JAR;

  /** The packaged hint API. */
  public static final Path HINTS_JAR = ROOT.resolve("hint-api/target/tipjar-hints.jar");

  /** Not under java.io.tmpdir, which may be a file system in memory that the agent leaves alone. */
  private static final Path SCRATCH = emptied(ROOT.resolve("it-tests/target/scratch"));

  private Project() {}

  /** Makes an empty directory, which stays for inspection until the tests next run. */
  public static Path newDirectory(String prefix) {
    try {
      return Files.createTempDirectory(SCRATCH, prefix + "-").toRealPath();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The jar or directory that a class was loaded from. */
  public static Path locationOf(Class<?> type) {
    try {
      return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException(type + " has no location on disk", e);
    }
  }

  private static Path emptied(Path directory) {
    try {
      Files.createDirectories(directory);
      List<Path> leftovers;
      try (Stream<Path> tree = Files.walk(directory)) {
        leftovers = tree.skip(1).sorted(Comparator.reverseOrder()).toList();
      }
      for (Path leftover : leftovers) {
        Files.delete(leftover);
      }
      return directory;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
