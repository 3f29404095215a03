package dev.tipjar.demo.bench;

import dev.tipjar.demo.bench.cluster.ClusterBenchmark;
import dev.tipjar.demo.bench.cluster.Nodes;
import dev.tipjar.demo.bench.cluster.Work;
import dev.tipjar.demo.bench.measure.ClientStorage;
import dev.tipjar.demo.bench.measure.EmulatedStorage;
import dev.tipjar.demo.bench.measure.Experiment;
import dev.tipjar.demo.bench.measure.Journal;
import dev.tipjar.demo.bench.measure.Launcher;
import dev.tipjar.demo.bench.measure.Processes;
import dev.tipjar.demo.bench.measure.RealStorage;
import dev.tipjar.demo.bench.measure.Rounds;
import dev.tipjar.demo.bench.measure.Sampler;
import dev.tipjar.demo.bench.measure.Storage;
import dev.tipjar.demo.bench.model.Device;
import dev.tipjar.demo.bench.model.Result;
import dev.tipjar.demo.bench.model.Variant;
import dev.tipjar.demo.bench.model.Workload;
import dev.tipjar.demo.bench.report.Report;
import dev.tipjar.demo.bench.suite.Catalog;
import dev.tipjar.demo.bench.suite.Suite;
import dev.tipjar.demo.bench.suite.SweepSuite;
import dev.tipjar.demo.data.DataStore;
import java.io.Closeable;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.commons.io.file.PathUtils;
import org.jspecify.annotations.Nullable;

/** One invocation: chooses the storage, makes the data, measures, and keeps the report current. */
final class Benchmark implements Closeable {

  private final Options options;
  private final PrintStream out;
  private final PrintStream progress;
  private final Path work;
  private final Path scratch;
  private final Processes processes;
  private final Launcher launcher;

  Benchmark(Options options, PrintStream out, PrintStream progress) throws IOException {
    this.options = options;
    this.out = out;
    this.progress = progress;
    work = Files.createDirectories(options.workDirectory.toAbsolutePath());
    scratch = Files.createTempDirectory(work, "scratch-");
    processes = new Processes(scratch, Duration.ofSeconds(options.timeoutSeconds));
    Path jdk = options.jdk.toAbsolutePath();
    launcher = new Launcher(jdk, options.agentJar.toAbsolutePath(), options.agentOptions, work);
  }

  /** Returns whether every workload ran and printed the same in all its variants. */
  boolean run(List<Suite> suites) throws IOException, InterruptedException {
    DataStore local = new DataStore(work);
    Storage storage = chooseStorage(local);
    if (!storage.isEmulated() && suites.stream().anyMatch(s -> s.name().equals(SweepSuite.NAME))) {
      throw new IOException(
          "the sweep varies the emulated disks, so it needs FUSE and neither --dir nor --mount");
    }
    List<Workload> workloads = suites.stream().flatMap(s -> s.workloads().stream()).toList();
    // Where a client cannot be mounted its workloads fail: the local disk is no stand-in for it.
    Storage realClients = options.directory != null ? storage : realClients(local);
    Report report =
        new Report(
            device -> (device.isRealClient() ? realClients : storage).describe(device),
            storage.isEmulated());
    boolean onlyClients = workloads.stream().allMatch(each -> each.device().isRealClient());
    report.note(method(onlyClients ? realClients : storage));
    Consumer<String> notes =
        note -> {
          progress.println(note);
          report.note(note);
        };

    Sampler sampler =
        new Sampler(
            launcher,
            processes,
            storage,
            realClients,
            local,
            m -> notes.accept("The agent said: " + m));
    sampler.prepare(workloads, progress::println);
    if (options.printCommand) {
      printCommands(workloads, sampler, progress::println);
      return true;
    }
    Journal journal = new Journal(work.resolve("samples.jsonl"), progress::println);
    Experiment experiment = new Experiment(sampler, journal, options.reuse(), progress::println);

    boolean allRan = true;
    int number = 0;
    for (Suite suite : suites) {
      for (Workload workload : suite.workloads()) {
        progress.printf("[%d/%d] %s%n", ++number, workloads.size(), workload.name());
        try {
          report.add(
              suite, measure(experiment, withChosenVariants(workload, sampler, report::note)));
        } catch (IOException e) {
          allRan = false;
          progress.println(e.getMessage());
          report.note("FAILED " + workload.name() + ": " + e.getMessage());
        }
        save(report);
      }
    }
    out.print("\n" + report.markdown());
    return allRan;
  }

  /** Measures the cluster tier, and throws if a run fails or its output differs. */
  void runCluster(List<Work> chosen) throws IOException, InterruptedException {
    Path onSlow = options.home.resolve("slowfs/on-slow");
    EmulatedStorage slowfs = new EmulatedStorage(onSlow, new DataStore(work), processes);
    Optional<String> obstacle = slowfs.obstacle(scratch);
    if (obstacle.isPresent()) {
      throw new IOException("--cluster needs FUSE for each node's disk: " + obstacle.get());
    }
    Path java = options.jdk.toAbsolutePath().resolve("bin/java");
    int runs = Objects.requireNonNullElse(options.runs, 3);
    String report;
    try (Nodes nodes = new Nodes(onSlow, java, options.nodeJar(), scratch)) {
      report =
          new ClusterBenchmark(slowfs, launcher, nodes, options.scale, runs, progress::println)
              .run(chosen);
    }
    report += method(slowfs) + "\n";
    Files.writeString(
        Objects.requireNonNullElse(options.markdown, work.resolve("cluster.md")), report);
    out.print("\n" + report);
  }

  @Override
  public void close() throws IOException {
    PathUtils.deleteDirectory(scratch);
  }

  private Storage chooseStorage(DataStore local) throws IOException, InterruptedException {
    if (options.directory != null) {
      Path directory = options.directory.toAbsolutePath().normalize();
      Storage own = new RealStorage(directory.toString(), new DataStore(directory), processes);
      progress.println("The data stays in a tipjar-data directory of " + directory + ".");
      return own;
    }
    if (options.mount != null) {
      return realClients(local);
    }
    EmulatedStorage slowfs =
        new EmulatedStorage(options.home.resolve("slowfs/on-slow"), local, processes);
    Optional<String> obstacle = slowfs.obstacle(scratch);
    if (obstacle.isEmpty()) {
      return slowfs;
    }
    progress.println("FUSE cannot be had here (" + obstacle.get() + ").");
    progress.println("Running cold on the local disk instead, where there is little to win.");
    return new RealStorage("local disk", local, processes);
  }

  private Storage realClients(DataStore local) {
    Optional<Device> chosen = Optional.ofNullable(options.mount).map(Device::client);
    return new ClientStorage(options.home.resolve("mounts/on-mount"), chosen, local, processes);
  }

  private String method(Storage storage) throws IOException, InterruptedException {
    return "Whole-process times and bytes read from storage, as medians; equal output checked. "
        + (storage.isEmulated() ? "The devices are emulated by slowfs. " : "")
        + launcher.jdkVersion(processes)
        + ", "
        + Runtime.getRuntime().availableProcessors()
        + " cores"
        + (options.scale == 1 ? "" : ", scale " + options.scale)
        + (options.agentOptions.isEmpty() ? "" : ", with " + String.join(",", options.agentOptions))
        + ".";
  }

  /** Adds the peers that are wanted and can run here, and says why any other cannot. */
  private Workload withChosenVariants(Workload workload, Sampler sampler, Consumer<String> notes)
      throws IOException, InterruptedException {
    Workload chosen = options.peers ? workload : workload.withPeers(List.of());
    for (Variant peer : chosen.peers()) {
      Optional<String> obstacle = sampler.obstacle(workload, peer);
      if (obstacle.isPresent()) {
        notes.accept(
            "No "
                + peer.label()
                + " for "
                + workload.device().profile()
                + ": "
                + obstacle.get()
                + ".");
      } else {
        chosen = chosen.beside(peer);
      }
    }
    return options.baselinesOnly ? chosen.withoutTipjar() : chosen;
  }

  private Result measure(Experiment experiment, Workload workload)
      throws IOException, InterruptedException {
    double startUpSeconds = Double.NaN;
    if (workload.needsStartUp() && !options.baselinesOnly) {
      Result trivial = measure(experiment, Catalog.startUp());
      startUpSeconds = trivial.seconds(Variant.TIPJAR) - trivial.seconds(Variant.NO_AGENT);
    }
    int runs = Objects.requireNonNullElse(options.runs, workload.runs());
    return experiment.measure(workload, new Rounds(runs, options.slowRuns), startUpSeconds);
  }

  private void printCommands(List<Workload> workloads, Sampler sampler, Consumer<String> notes)
      throws IOException, InterruptedException {
    for (Workload workload : workloads) {
      for (Variant variant : withChosenVariants(workload, sampler, notes).variants()) {
        out.println("# " + workload.name() + ", " + variant.label());
        out.println(Processes.quote(sampler.commandLine(workload, variant)));
      }
    }
  }

  private void save(Report report) throws IOException {
    Path file = Objects.requireNonNullElse(options.markdown, work.resolve("report.md"));
    Files.writeString(file, report.markdown());
    saveChart(report.chart(), options.chart, "sweep.svg");
    saveChart(report.headline(), options.headline, "headline.svg");
  }

  private void saveChart(Optional<String> svg, @Nullable Path chosen, String usualName)
      throws IOException {
    if (svg.isPresent()) {
      Files.writeString(Objects.requireNonNullElse(chosen, work.resolve(usualName)), svg.get());
    }
  }
}
