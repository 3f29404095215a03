package dev.tipjar.it.ops;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.it.harness.Fork;
import dev.tipjar.it.harness.Jdk;
import dev.tipjar.it.harness.OldestAndNewestJdk;
import dev.tipjar.it.harness.Project;
import dev.tipjar.it.harness.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;

/** The jars as users keep them: alone, renamed, read-only, linked, and under an awkward path. */
class InstallIT {
  /** A JVM cannot name a file with letters that its locale lacks. */
  private static final String LETTERS =
      "UTF-8".equals(System.getProperty("sun.jnu.encoding")) ? "größe 日本" : "plain";

  private static final String AWKWARD = "my tools %20 #1+ " + LETTERS;

  private final Path home = Project.newDirectory("install");

  @ParameterizedTest
  @OldestAndNewestJdk
  void theAgentServesAndFindsARenamedHintApi(Jdk jdk) throws Exception {
    Path link =
        Files.createSymbolicLink(home.resolve("current"), install(Project.AGENT_JAR, AWKWARD));
    String classPath = Project.locationOf(Puppet.class) + ":" + install(Project.HINTS_JAR, AWKWARD);
    Path input = Inputs.settled("input");
    Path orders =
        Files.writeString(
            home.resolve("orders"),
            "disclose\t%s\nopen\tfile\t%<s\tr\nscan\tfile\n".formatted(input));

    Run run =
        Fork.java(jdk, "-cp", classPath, Puppet.class.getName())
            .jvm(LiveJvm.QUICK)
            .jvm("-javaagent:" + relative(link) + "=stats=stats.json," + Fork.CACHE_EVERYTHING)
            .input(orders)
            .run()
            .assertClean();

    assertThat(run.stdout()).endsWith(Inputs.checksum(input) + "\n");
    assertThat(run.stats().servedBytes()).isPositive();
    assertThat(run.stats().count("sources", "disclosed", "hintedBlocks")).isPositive();
  }

  @Test
  void attachHandsOverItsOwnJarAndATraceBesideIt() throws Exception {
    Path jar = install(Project.AGENT_JAR, AWKWARD);
    Path trace = jar.resolveSibling(LETTERS + " trace");
    try (LiveJvm jvm = new LiveJvm(Jdk.JDK_17)) {
      java(jar, "attach", "" + jvm.pid(), "trace=" + relative(trace)).run().assertClean();
      jvm.tell("open", "file", Inputs.settled("input"), "r");
      jvm.tell("scan", "file");
      assertThat(jvm.finish()).isZero();
    }

    java(jar, "report", relative(trace)).run().assertClean();
    assertThat(Path.of(trace + ".html")).content().contains("/input");
  }

  @Test
  void attachNamesWhatAJvmCannotBeGiven() throws Exception {
    try (LiveJvm jvm = new LiveJvm(Jdk.JDK_17)) {
      String pid = "" + jvm.pid();
      assertRefused(java(install(Project.AGENT_JAR, "a=b"), "attach", pid), "has an = in it");
      assertRefused(java(Project.AGENT_JAR, "attach", pid, "trace=a, b/c"), "a path with a comma");
      assertRefused(
          java(Project.AGENT_JAR, "attach", pid, "exclude=/" + "x".repeat(1100)),
          "at most 1024 bytes");
      assertThat(jvm.stderr()).isEmpty();
    }
  }

  @Test
  void theSimulatorFindsItsJarForItsSecondJvm() throws IOException {
    Run run =
        Fork.java(
                Jdk.JDK_17,
                "-jar",
                relative(install(Project.AGENT_JAR, AWKWARD)),
                "simulate",
                "--policy=lru-demand",
                "--json",
                "-")
            // This makes G1 the default, as on a larger machine, and only G1 calls for a second
            // JVM.
            .jvm("-XX:+AlwaysActAsServerClassMachine")
            .input(Files.writeString(home.resolve("trace"), "1\n2\n1\n"))
            .run();

    assertThat(run.assertClean().stdout()).contains("\"fetches\": 2");
  }

  @Test
  void theNodeMakesAKeyBesideItself() throws IOException {
    Path jar = install(Project.ROOT.resolve("cluster/target/tipjar-node.jar"), AWKWARD);
    Path key = jar.resolveSibling(LETTERS + " key");

    java(jar, "keygen", relative(key)).run().assertClean();

    assertThat(key).isNotEmptyFile();
  }

  private Path install(Path built, String directory) throws IOException {
    String name = LETTERS + " " + built.getParent().getParent().getFileName() + " (1).jar";
    Path copy = Files.copy(built, Files.createDirectories(home.resolve(directory)).resolve(name));
    return Files.setPosixFilePermissions(copy, PosixFilePermissions.fromString("r--r--r--"));
  }

  /** As seen from a fork's working directory, which lies beside {@link #home}. */
  private String relative(Path path) {
    return home.resolveSibling("run").relativize(path).toString();
  }

  private Fork java(Path jar, String... words) {
    Stream<String> line = Stream.concat(Stream.of("-jar", relative(jar)), Stream.of(words));
    return Fork.java(Jdk.JDK_17, line.toArray(String[]::new)).jvm(LiveJvm.QUICK);
  }

  private static void assertRefused(Fork command, String reason) {
    Run run = command.run();
    assertThat(run.stderr()).hasLineCount(1).contains(reason);
    assertThat(run.exitCode()).isPositive();
  }
}
