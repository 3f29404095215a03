package dev.tipjar.demo.bench;

import dev.tipjar.demo.bench.cluster.Work;
import dev.tipjar.demo.bench.measure.Processes;
import dev.tipjar.demo.bench.model.Workload;
import dev.tipjar.demo.bench.suite.Catalog;
import dev.tipjar.demo.bench.suite.Suite;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.FileSystemException;
import java.util.List;
import picocli.CommandLine;

/** The entry point. Exits with 1 if a run fails or its output differs, and 2 on a bad argument. */
public final class Main {
  private static final String PREFIX = "demo-apps/run: ";

  private Main() {}

  public static void main(String[] args) throws InterruptedException {
    Runtime.getRuntime().addShutdownHook(new Thread(Processes::stopAll));
    System.exit(run(System.out, System.err, args));
  }

  /** Writes results to {@code out}, and progress and errors to {@code err}. */
  static int run(PrintStream out, PrintStream err, String... args) throws InterruptedException {
    Options options = new Options();
    List<Suite> suites = List.of();
    List<Work> clusterWork = List.of();
    try {
      CommandLine parser = new CommandLine(options);
      parser.parseArgs(args);
      if (options.help) {
        parser.usage(out);
        return 0;
      }
      options.validate();
      Catalog catalog = new Catalog(options.scale);
      if (options.list) {
        list(catalog, out);
        return 0;
      }
      if (options.cluster) {
        clusterWork = Work.select(options.names);
      } else {
        suites = catalog.select(options.names.isEmpty() ? List.of(Catalog.DEMO) : options.names);
      }
    } catch (CommandLine.ParameterException | IllegalArgumentException e) {
      err.println(PREFIX + e.getMessage());
      return 2;
    }
    try (Benchmark benchmark = new Benchmark(options, out, err)) {
      if (options.cluster) {
        benchmark.runCluster(clusterWork);
        return 0;
      }
      return benchmark.run(suites) ? 0 : 1;
    } catch (IOException e) {
      // The message of a FileSystemException is often only a path.
      err.println(PREFIX + (e instanceof FileSystemException ? e : e.getMessage()));
      return 1;
    }
  }

  private static void list(Catalog catalog, PrintStream out) {
    for (Suite suite : catalog.suites()) {
      out.println(suite.name() + ": " + suite.description());
      for (Workload workload : suite.workloads()) {
        out.printf("  %-22s %s%n", workload.name(), workload.device().profile());
      }
    }
  }
}
