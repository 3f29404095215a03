package dev.tipjar.demo.bench;

import dev.tipjar.demo.bench.measure.Experiment;
import dev.tipjar.demo.bench.model.Device;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command line of {@code demo-apps/run}. */
@Command(
    name = "demo-apps/run",
    sortOptions = false,
    usageHelpWidth = 100,
    description = "Runs ordinary programs on slow storage, with and without tipjar.")
final class Options {
  private static final double MIN_SCALE = 0.01;
  private static final double MAX_SCALE = 100;

  /** The demo-apps directory, which the script passes. */
  final Path home = Path.of(System.getProperty("demo.home", ".")).toAbsolutePath().normalize();

  @Parameters(
      paramLabel = "NAME",
      description = "Suites, workloads, patterns such as 'zip-*', or all. Default: demo.")
  List<String> names = new ArrayList<>();

  @Option(names = "--list", description = "List the suites and their workloads.")
  boolean list;

  @Option(
      names = "--peers",
      description = "Also run with raised readahead, after vmtouch, and rewritten to be parallel.")
  boolean peers;

  @Option(
      names = "--cluster",
      description =
          "Measure the cluster tier on nodes started here. NAME is then random, strides, scans,"
              + " kill or replicas; by default all but the last.")
  boolean cluster;

  @Option(
      names = "--dir",
      paramLabel = "DIR",
      description = "Run on your own mount, in a new subdirectory of DIR.")
  @Nullable Path directory;

  @Option(
      names = "--mount",
      paramLabel = "CLIENT[,OPTION...]",
      description =
          "Run on a real FUSE client: sshfs, rclone-s3, rclone-webdav or s3fs. Options are rtt_us=N, mb_per_s=N and the client's own.")
  @Nullable String mount;

  @Option(
      names = "--runs",
      paramLabel = "N",
      description = "Runs of each variant. Default: 3; start-up and warm more; memory 1.")
  @Nullable Integer runs;

  @Option(
      names = "--slow-runs",
      paramLabel = "N",
      description = "The most runs of a cold variant without tipjar that takes over 5 s.")
  int slowRuns = Integer.MAX_VALUE;

  @Option(
      names = "--scale",
      paramLabel = "FACTOR",
      description = "Multiply data and work, by 0.01 to 100.")
  double scale = 1;

  @Option(
      names = "--agent-options",
      paramLabel = "KEY=VALUE",
      split = ",",
      description = "More options for the agent. {} is the data's directory, {disks} its disks.")
  List<String> agentOptions = new ArrayList<>();

  @Option(
      names = "--agent",
      paramLabel = "JAR",
      description = "Measure this agent jar instead of the one built here.")
  Path agentJar = home.resolveSibling("agent/target/tipjar.jar");

  @Option(names = "--jdk", paramLabel = "HOME", description = "Run the programs on this JDK.")
  Path jdk = Path.of(System.getProperty("java.home"));

  @Option(names = "--baselines-only", description = "Make only the runs without tipjar.")
  boolean baselinesOnly;

  @Option(
      names = "--reuse-baselines",
      description = "Take the runs without tipjar from saved results, for tuning.")
  boolean reuseBaselines;

  @Option(
      names = "--resume",
      description = "Take all runs from saved results of the same jar and options.")
  boolean resume;

  @Option(
      names = "--print-command",
      description = "Make the data and print each command line instead of running it.")
  boolean printCommand;

  @Option(
      names = "--markdown",
      paramLabel = "FILE",
      description = "Where the report goes. Default: report.md in the work directory.")
  @Nullable Path markdown;

  @Option(
      names = "--chart",
      paramLabel = "FILE",
      description = "Where the sweep's SVG goes. Default: sweep.svg in the work directory.")
  @Nullable Path chart;

  @Option(
      names = "--headline",
      paramLabel = "FILE",
      description = "Where the peers' SVG goes. Default: headline.svg in the work directory.")
  @Nullable Path headline;

  @Option(
      names = "--work-dir",
      paramLabel = "DIR",
      description = "Holds local data and saved results. Default: demo-apps/target/bench.")
  Path workDirectory = home.resolve("target/bench");

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "Give up on a run after this long. Default: 600.")
  int timeoutSeconds = 600;

  @Option(
      names = "--no-build",
      description = "Use the jars as they are. (The script acts on this.)")
  boolean noBuild;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  /** Throws {@link IllegalArgumentException} for the first value that cannot be used. */
  void validate() {
    require(runs == null || runs > 0, "--runs must be at least 1, not " + runs);
    require(slowRuns > 0, "--slow-runs must be at least 1, not " + slowRuns);
    require(peers || headline == null, "--headline needs --peers");
    require(
        scale >= MIN_SCALE && scale <= MAX_SCALE, "--scale must be from 0.01 to 100, not " + scale);
    require(timeoutSeconds > 0, "--timeout must be at least 1, not " + timeoutSeconds);
    for (String option : agentOptions) {
      require(option.indexOf('=') > 0, "--agent-options: '" + option + "' is not KEY=VALUE");
    }
    require(Files.isExecutable(jdk.resolve("bin/java")), "--jdk: " + jdk + " has no bin/java");
    require(
        directory == null || (Files.isDirectory(directory) && Files.isWritable(directory)),
        "--dir: " + directory + " is not a writable directory");
    require(
        !cluster || (directory == null && !list && !peers && !printCommand && !baselinesOnly),
        "--cluster cannot go with --dir, --list, --peers, --print-command or --baselines-only");
    require(
        mount == null || Device.client(mount).isRealClient(),
        "--mount: '" + mount + "' is none of " + String.join(", ", Device.CLIENTS));
    require(
        mount == null || (directory == null && !cluster),
        "--mount cannot go with --dir or --cluster");
    require(!cluster || Files.isRegularFile(nodeJar()), "--cluster: there is no " + nodeJar());
    requireParent("--markdown", markdown);
    requireParent("--chart", chart);
    requireParent("--headline", headline);
    require(
        list || baselinesOnly || Files.isRegularFile(agentJar),
        "--agent: there is no jar at " + agentJar);
  }

  Path nodeJar() {
    return home.resolveSibling("cluster/target/tipjar-node.jar");
  }

  Experiment.Reuse reuse() {
    if (resume) {
      return Experiment.Reuse.EVERYTHING;
    }
    return reuseBaselines ? Experiment.Reuse.BASELINES : Experiment.Reuse.NOTHING;
  }

  private static void requireParent(String option, @Nullable Path file) {
    if (file != null) {
      Path parent = file.toAbsolutePath().getParent();
      require(!Files.isDirectory(file), option + ": " + file + " is a directory");
      require(parent != null && Files.isDirectory(parent), option + ": no directory " + parent);
    }
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }
}
