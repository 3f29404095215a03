package dev.tipjar.demo.bench.measure;

import dev.tipjar.demo.bench.model.Device;
import dev.tipjar.demo.bench.model.Sample;
import dev.tipjar.demo.bench.model.Variant;
import dev.tipjar.demo.bench.model.Workload;
import dev.tipjar.demo.data.DataStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.file.PathUtils;

/** Takes one sample of one variant. */
public final class Sampler {
  /** How a program reports a figure of its own, on standard error. */
  private static final Pattern FIGURE = Pattern.compile("measured: (\\w+)=([-+.\\dE]+)");

  private final Launcher launcher;
  private final Processes processes;
  private final Storage cold;
  private final Storage realClients;
  private final Storage warm;
  private final Storage localDisk;
  private final Consumer<String> agentMessages;

  /** The setups that have had their learning run. */
  private final Set<String> profiled = new HashSet<>();

  /**
   * Creates a sampler whose warm runs read {@code local}. Workloads that name a real client run on
   * {@code realClients}, and other cold ones on {@code cold}.
   */
  public Sampler(
      Launcher launcher,
      Processes processes,
      Storage cold,
      Storage realClients,
      DataStore local,
      Consumer<String> agentMessages) {
    this.launcher = launcher;
    this.processes = processes;
    this.cold = cold;
    this.realClients = realClients;
    this.warm = new RealStorage("memory", local, processes);
    this.localDisk = new RealStorage(Device.LOCAL_DISK.profile(), local, processes);
    this.agentMessages = agentMessages;
  }

  /** Generates the data that these workloads lack, and waits until all of it has settled. */
  public void prepare(List<Workload> workloads, Consumer<String> progress)
      throws IOException, InterruptedException {
    for (Workload workload : workloads) {
      for (DataStore store : storesOf(workload)) {
        if (!store.has(workload.data())) {
          Path directory = store.directoryOf(workload.data());
          progress.accept("making " + directory);
          store.generate(workload.data());
          // Dirty pages cannot be dropped, and writing them back would disturb a run.
          processes.run(List.of("sync", "-f", directory.toString()));
        }
      }
    }
    for (Workload workload : workloads) {
      for (DataStore store : storesOf(workload)) {
        Thread.sleep(store.timeToSettle(workload.data(), Instant.now()).toMillis());
      }
    }
  }

  /** Returns why a peer cannot run here, if it cannot. */
  public Optional<String> obstacle(Workload workload, Variant peer)
      throws IOException, InterruptedException {
    return storageOf(workload, peer).obstacle(peer.aid(), workload.device());
  }

  public List<String> commandLine(Workload workload, Variant variant) throws IOException {
    return commandLine(workload, variant, Preload.NO_LIMIT);
  }

  private List<String> commandLine(Workload workload, Variant variant, double preloadSeconds)
      throws IOException {
    List<String> program = launcher.commandLine(variant, workload.device());
    Storage storage = storageOf(workload, variant);
    return switch (variant.aid()) {
      case NONE -> storage.commandLine(workload, program);
      case READAHEAD -> EmulatedStorage.withRaisedReadahead(storage.commandLine(workload, program));
      case PRELOAD -> storage.commandLine(workload, Preload.before(program, preloadSeconds));
    };
  }

  /** Returns a string that is equal for runs whose samples are interchangeable. */
  String setup(Workload workload, Variant variant) throws IOException {
    return String.join(
            " ",
            storageOf(workload, variant).describe(workload.device()),
            workload.data().name(),
            launcher.identity(variant, workload.device()))
        + (variant.aid() == Variant.Aid.NONE ? "" : " " + variant.aid());
  }

  /** Stops a run whose preloading alone takes over {@code preloadSeconds}. */
  Sample take(Workload workload, Variant variant, double preloadSeconds)
      throws IOException, InterruptedException {
    List<String> line = commandLine(workload, variant, preloadSeconds);
    Storage storage = storageOf(workload, variant);
    if (variant.usesProfile() && profiled.add(setup(workload, variant))) {
      launcher.profile(variant).toFile().deleteOnExit();
      storage.runCold(workload, line);
    }
    Storage.Run run = variant.cold() ? storage.runCold(workload, line) : runWarm(line);

    Map<String, Double> figures = new TreeMap<>();
    figures.put(Sample.SECONDS, run.seconds());
    run.bytesRead().ifPresent(bytes -> figures.put(Sample.BYTES, (double) bytes));
    run.requests().ifPresent(count -> figures.put(Sample.REQUESTS, (double) count));
    for (String message : run.err().lines().toList()) {
      Matcher figure = FIGURE.matcher(message);
      if (figure.matches()) {
        figures.put(figure.group(1), Double.valueOf(figure.group(2)));
      } else if (variant.usesTipjar() && message.contains("tipjar")) {
        agentMessages.accept(message);
      }
    }
    return new Sample((run.out() + consumeOutputJar() + consumeOutputDirectory()).strip(), figures);
  }

  private Storage storageOf(Workload workload, Variant variant) {
    if (!variant.cold()) {
      return warm;
    }
    if (workload.device().isRealClient()) {
      return realClients;
    }
    return workload.device().isLocal() ? localDisk : cold;
  }

  private List<DataStore> storesOf(Workload workload) {
    return workload.variants().stream()
        .map(each -> storageOf(workload, each).store())
        .distinct()
        .toList();
  }

  private Storage.Run runWarm(List<String> line) throws IOException, InterruptedException {
    Processes.Finished finished = processes.run(line);
    return new Storage.Run(
        finished.out(), finished.err(), finished.seconds(), OptionalLong.empty());
  }

  /** Sums up the jar that the run wrote, if any, whatever the order and times of its entries. */
  private String consumeOutputJar() throws IOException {
    Path jar = launcher.outputJar();
    if (!Files.exists(jar)) {
      return "";
    }
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      long checksum = zip.stream().mapToLong(e -> e.getName().hashCode() ^ e.getCrc()).sum();
      return zip.size() + " entries, checksum " + checksum;
    } finally {
      Files.delete(jar);
    }
  }

  /** Sums up the files that the run wrote, if any. */
  private String consumeOutputDirectory() throws IOException {
    Path directory = launcher.outputDirectory();
    if (!Files.exists(directory)) {
      return "";
    }
    try (Stream<Path> tree = Files.walk(directory)) {
      List<Path> files = tree.filter(Files::isRegularFile).toList();
      long checksum = 0;
      for (Path file : files) {
        checksum +=
            directory.relativize(file).toString().hashCode()
                ^ FileUtils.checksumCRC32(file.toFile());
      }
      return files.size() + " files, checksum " + checksum;
    } finally {
      PathUtils.deleteDirectory(directory);
    }
  }
}
