package dev.tipjar.demo.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import org.apache.commons.io.IOUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MainTest {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();

  /** Shared, so that the data is made and settles once. */
  @TempDir static Path work;

  /** An agent that changes a program's output when told to. */
  public static final class Meddler {
    public static void premain(String options) {
      if ("meddle=on".equals(options)) {
        System.out.println("meddled");
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --runs 0              | --runs must be at least 1
          --slow-runs 0         | --slow-runs must be at least 1
          --headline peers.svg  | --headline needs --peers
          --runs three          | '--runs'
          --scale 0             | --scale must be from 0.01 to 100
          --scale NaN           | --scale must be from 0.01 to 100
          --timeout 0           | --timeout must be at least 1
          --agent-options big   | big' is not KEY=VALUE
          --jdk /no/jdk         | /no/jdk has no bin/java
          --dir /no/mount       | /no/mount is not a writable directory
          --markdown /no/out.md | --markdown: no directory /no
          --agent /no/agent.jar | there is no jar at /no/agent.jar
          --mount nfs           | --mount: 'nfs' is none of sshfs, rclone-s3
          --mount sshfs --dir . | --mount cannot go with --dir
          --fast                | Unknown option: '--fast'
          --baselines-only typo | no suite or workload is called 'typo'
          """)
  void badArgumentIsNamedInOneLine(String arguments, String message) throws InterruptedException {
    assertThat(run(arguments.split(" ", -1))).isEqualTo(2);
    assertThat(err.toString(UTF_8)).contains(message).hasLineCount(1);
    assertThat(out.toString(UTF_8)).isEmpty();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void runsInTurnThenReusesWhatWasSaved() throws Exception {
    assertThat(measure("--runs", "2")).isZero();
    assertThat(variantsRun())
        .containsExactly("warm", "no agent", "tipjar", "warm", "no agent", "tipjar");
    assertThat(out.toString(UTF_8))
        .doesNotContain("(saved)")
        .endsWith(Files.readString(work.resolve("report.md")));

    assertThat(measure("--runs", "1", "--reuse-baselines")).isZero();
    assertThat(variantsRun()).containsExactly("tipjar");
    assertThat(out.toString(UTF_8)).contains("(saved)");

    assertThat(measure("--runs", "2", "--resume")).isZero();
    assertThat(variantsRun()).isEmpty();

    assertThat(measure("--runs", "1", "--resume", "--agent-options", "other=1")).isZero();
    assertThat(variantsRun()).containsExactly("tipjar");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void differentOutputFailsAndIsNotReportedAsATime() throws Exception {
    assertThat(measure("--runs", "1", "--agent-options", "meddle=on")).isEqualTo(1);
    assertThat(out.toString(UTF_8))
        .contains("FAILED", "the output differs", "tipjar: meddled")
        .doesNotContain("speed-up");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void printsCommandsWithoutRunningThem() throws Exception {
    assertThat(measure("--print-command", "--agent-options", "stripe={}:{disks}x64k")).isZero();
    assertThat(out.toString(UTF_8))
        .containsPattern("-javaagent:.*meddler.jar=stripe=/.*/ledger-\\d+:16x64k");
    assertThat(variantsRun()).isEmpty();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void readaheadOfARealDeviceIsLeftAloneAndPeersAreSaved() throws Exception {
    assertThat(measure("--runs", "1", "--peers", "--baselines-only")).isZero();
    assertThat(variantsRun()).containsExactly("warm", "no agent", "rewrite");
    assertThat(out.toString(UTF_8)).contains("## peers", "No readahead for nas: that would change");

    assertThat(measure("--runs", "1", "--peers", "--reuse-baselines")).isZero();
    assertThat(variantsRun()).containsExactly("tipjar");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aRealClientReportsWhatCrossedTheWire() throws Exception {
    int status = onClient("tree-rclone-s3");
    assumeTrue(
        Boolean.parseBoolean(System.getenv("CI")) || !out.toString(UTF_8).contains("on-mount: "),
        () -> "Needs rclone on FUSE: " + out.toString(UTF_8));

    assertThat(status).as(err.toString(UTF_8)).isZero();
    assertThat(out.toString(UTF_8))
        .containsPattern("rclone-s3,rtt_us=4000 .* s, [\\d.]+ MiB, [1-9]\\d* requests")
        .doesNotContain("target", "emulated");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aMountThatFailsIsNotReplacedByOtherStorage() throws Exception {
    assertThat(onClient("stride-nas", "--mount", "sshfs,rtt_us=soon")).isEqualTo(1);
    assertThat(out.toString(UTF_8))
        .contains("FAILED stride-nas", "rtt_us must be from 0")
        .doesNotContain("speed-up");
  }

  private int onClient(String... more) throws InterruptedException {
    Stream<String> common =
        Stream.of("--scale=0.01", "--runs=1", "--baselines-only", "--work-dir", work.toString());
    return run(Stream.concat(common, Stream.of(more)).toArray(String[]::new));
  }

  private int measure(String... more) throws IOException, InterruptedException {
    String directory = work.toString();
    Stream<String> common =
        Stream.of(
            "stride-nas",
            "--scale=0.01",
            "--dir",
            directory,
            "--work-dir",
            directory,
            "--agent",
            meddlerJar());
    return run(Stream.concat(common, Stream.of(more)).toArray(String[]::new));
  }

  private int run(String... arguments) throws InterruptedException {
    out.reset();
    err.reset();
    return Main.run(
        new PrintStream(out, true, UTF_8), new PrintStream(err, true, UTF_8), arguments);
  }

  private List<String> variantsRun() {
    Matcher progress =
        Pattern.compile("stride-nas +\\d/\\d +(warm|no agent|tipjar|readahead|rewrite) ")
            .matcher(err.toString(UTF_8));
    return progress.results().map(match -> match.group(1)).toList();
  }

  private static String meddlerJar() throws IOException {
    Path jar = work.resolve("meddler.jar");
    if (!Files.exists(jar)) {
      Manifest manifest = new Manifest();
      manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
      manifest.getMainAttributes().putValue("Premain-Class", Meddler.class.getName());
      String entry = Meddler.class.getName().replace('.', '/') + ".class";
      try (JarOutputStream stream = new JarOutputStream(Files.newOutputStream(jar), manifest)) {
        stream.putNextEntry(new ZipEntry(entry));
        stream.write(IOUtils.resourceToByteArray("/" + entry));
      }
    }
    return jar.toString();
  }
}
