package dev.tipjar.it.harness;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The JDKs that the agent is tested on. Version N is sought in the property {@code jdkN}, the
 * variables {@code JAVA_HOME_N} and {@code JAVA_HOME_N_X64}, the running JVM and /usr/lib/jvm.
 */
public enum Jdk {
  JDK_17(17),
  /** Used wherever it is found. Its absence only skips tests, since not every system offers it. */
  JDK_21(21),
  JDK_25(25);

  private final int version;

  Jdk(int version) {
    this.version = version;
  }

  /** The feature release, such as 17. */
  public int version() {
    return version;
  }

  /**
   * A program in this JDK's bin. A missing JDK skips the test, or if required fails it where
   * CI=true.
   */
  public Path tool(String name) {
    Optional<Path> home = candidates(version).filter(this::isHome).findFirst();
    if (home.isPresent()) {
      return home.get().resolve("bin").resolve(name);
    }
    String reason = "No JDK %d: set -Djdk%<d=DIR or JAVA_HOME_%<d".formatted(version);
    return this != JDK_21 && Boolean.parseBoolean(System.getenv("CI"))
        ? fail(reason)
        : abort(reason);
  }

  /**
   * The launcher of a release that is too old for the agent. If there is none the test is skipped.
   */
  static Path oldJava(int version) {
    String variable = "JAVA_HOME_" + version;
    return candidates(version)
        .filter(home -> home.toString().equals(System.getenv(variable)) || isRelease(home, version))
        .map(home -> home.resolve("bin/java"))
        .filter(Files::isExecutable)
        .findFirst()
        .orElseGet(() -> abort("No Java " + version + ": set " + variable));
  }

  private static Stream<Path> candidates(int version) {
    Stream<Path> named =
        Stream.of(
                System.getProperty("jdk" + version),
                System.getenv("JAVA_HOME_" + version),
                System.getenv("JAVA_HOME_" + version + "_X64"),
                System.getProperty("java.home"))
            .filter(Objects::nonNull)
            .map(Path::of);
    File[] installed =
        Objects.requireNonNullElse(new File("/usr/lib/jvm").listFiles(), new File[0]);
    return Stream.concat(named, Stream.of(installed).sorted().map(File::toPath));
  }

  private boolean isHome(Path directory) {
    return Files.isExecutable(directory.resolve("bin/javac")) && isRelease(directory, version);
  }

  private static boolean isRelease(Path directory, int version) {
    Path release = directory.resolve("release");
    try {
      return Files.isRegularFile(release)
          && Pattern.compile("(?m)^JAVA_VERSION=\"(1\\.)?" + version + "\\b")
              .matcher(Files.readString(release))
              .find();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
