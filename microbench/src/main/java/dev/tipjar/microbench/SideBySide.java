package dev.tipjar.microbench;

import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs each case in three kinds of JVM in turn, and prints a row of Markdown as each ends. */
@Command(
    name = "microbench/run",
    sortOptions = false,
    usageHelpWidth = 100,
    description = "Time and allocation of one call on a warm file, with and without tipjar.")
public final class SideBySide implements Callable<Integer> {
  /** Sends every read of a local file through the JVM's cache. */
  private static final String CACHED = "slow=0,consistency=open";

  /** The agent does not cache a file changed in the last two seconds. */
  private static final int SETTLING_MILLIS = 2500;

  private static final String ROW = "| %-13s | %-7s | %-18s | %-18s | %-7s | %-20s |%n";

  private final Path home = Path.of(System.getProperty("microbench.home", ".")).toAbsolutePath();

  @Parameters(paramLabel = "CASE", description = "Cases, or parts of their names. Default: all.")
  List<String> names = new ArrayList<>();

  @Option(
      names = "--threads",
      paramLabel = "N",
      split = ",",
      description = "Numbers of threads. Default: 1, and the number of cores from 2 to 8.")
  List<Integer> threadCounts =
      List.of(1, Math.max(2, Math.min(8, Runtime.getRuntime().availableProcessors())));

  @Option(names = "--forks", paramLabel = "N", description = "JVMs for each figure. Default: 2.")
  int forks = 2;

  @Option(names = "--agent", paramLabel = "JAR", description = "Measure this agent jar.")
  Path agentJar = home.resolveSibling("agent/target/tipjar.jar");

  @Option(names = "--no-build", description = "Use the jars as they are.")
  boolean noBuild;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private SideBySide() {}

  public static void main(String[] args) {
    System.exit(new CommandLine(new SideBySide()).execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException, RunnerException {
    for (String name : names) {
      if (cases().noneMatch(each -> each.contains(name))) {
        return refuse("no case matches '" + name + "'; there are " + cases().toList());
      }
    }
    if (forks < 1 || threadCounts.stream().anyMatch(count -> count < 1)) {
      return refuse("--forks and --threads must be at least 1");
    }
    if (!Files.isRegularFile(agentJar)) {
      return refuse("--agent: there is no jar at " + agentJar);
    }
    Path file = settledFile();
    System.out.printf(
        ROW, "case", "threads", "no agent", "tipjar", "added", "from the JVM's cache");
    System.out.printf(ROW, "---", "---", "---", "---", "---", "---");
    for (String name : cases().filter(this::isChosen).toList()) {
      for (int threads : threadCounts) {
        printRow(name, threads, file);
      }
    }
    return 0;
  }

  private static Stream<String> cases() {
    return Stream.of(FileCalls.class.getMethods())
        .filter(method -> method.isAnnotationPresent(Benchmark.class))
        .map(Method::getName)
        .sorted();
  }

  private boolean isChosen(String name) {
    return names.isEmpty() || names.stream().anyMatch(name::contains);
  }

  private static int refuse(String reason) {
    System.err.println("microbench/run: " + reason);
    return 2;
  }

  private Path settledFile() throws IOException, InterruptedException {
    byte[] content = new byte[FileCalls.FILE_BYTES];
    new Random(1).nextBytes(content);
    Path file = Files.createTempFile(home.resolve("target"), "warm-", ".bin");
    file.toFile().deleteOnExit();
    Files.write(file, content);
    Thread.sleep(SETTLING_MILLIS);
    return file;
  }

  private void printRow(String name, int threads, Path file) throws RunnerException {
    String data = "-D" + FileCalls.FILE_PROPERTY + "=" + file;
    String agent = "-javaagent:" + agentJar.toAbsolutePath();
    Cost plain = new Cost();
    Cost hooked = new Cost();
    Cost cached = new Cost();
    for (int round = 0; round < forks; round++) {
      plain.add(fork(name, threads, data));
      hooked.add(fork(name, threads, data, agent));
      cached.add(fork(name, threads, data, agent + "=" + CACHED));
    }
    String added =
        String.format(Locale.ROOT, "%+.1f%%", 100 * (hooked.nanos() / plain.nanos() - 1));
    System.out.printf(ROW, name, threads, plain.format(), hooked.format(), added, cached.format());
  }

  private static RunResult fork(String name, int threads, String... jvmOptions)
      throws RunnerException {
    OptionsBuilder options = new OptionsBuilder();
    options
        .include(FileCalls.class.getName() + "." + name + "$")
        .mode(Mode.AverageTime)
        .timeUnit(TimeUnit.NANOSECONDS)
        .threads(threads)
        .forks(1)
        .jvmArgs(jvmOptions)
        .warmupIterations(4)
        .warmupTime(TimeValue.milliseconds(200))
        .measurementIterations(7)
        .measurementTime(TimeValue.milliseconds(100))
        .addProfiler(GCProfiler.class)
        .shouldFailOnError(true)
        .verbosity(VerboseMode.SILENT);
    return new Runner(options.build()).runSingle();
  }
}
