package dev.tipjar.demo.bench.cluster;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.tipjar.demo.bench.measure.Launcher;
import dev.tipjar.demo.bench.measure.Storage;
import dev.tipjar.demo.bench.model.Command;
import dev.tipjar.demo.bench.model.Unit;
import dev.tipjar.demo.bench.model.Variant;
import dev.tipjar.demo.bench.model.Workload;
import dev.tipjar.demo.data.DataStore;
import dev.tipjar.demo.data.Dataset;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Runs each job with local prefetching alone and then as the cluster grows a node at a time. The
 * nodes stay up, as real ones would. Each run still starts cold, since it reads through an export
 * name that no run has used, and nodes bypass their page caches.
 */
public final class ClusterBenchmark {
  private final Storage storage;
  private final Launcher launcher;
  private final Nodes nodes;
  private final double scale;
  private final int runs;
  private final Consumer<String> progress;
  private final Timings timings;
  private final Map<String, String> exports = new LinkedHashMap<>();

  /** Creates a benchmark that makes {@code runs} runs of each row. */
  public ClusterBenchmark(
      Storage storage,
      Launcher launcher,
      Nodes nodes,
      double scale,
      int runs,
      Consumer<String> progress) {
    this.storage = storage;
    this.launcher = launcher;
    this.nodes = nodes;
    this.scale = scale;
    this.runs = runs;
    this.progress = progress;
    timings = new Timings(scale);
  }

  /** Returns the table in Markdown, or throws if a run fails or its output differs. */
  public String run(List<Work> works) throws IOException, InterruptedException {
    for (Work work : works) {
      prepare(work);
    }
    Path disk = storage.store().directoryOf(Dataset.EMPTY).resolveSibling(".").normalize();
    for (int count = 0; count <= Nodes.MOST; count++) {
      for (Work work : works) {
        for (int round = 1; round <= runs && work.nodeCounts().contains(count); round++) {
          nodes.growTo(count, disk, exports);
          measure(work, count, round);
        }
      }
    }
    return timings.markdown(works);
  }

  private void prepare(Work work) throws IOException, InterruptedException {
    Dataset own = work.data(scale);
    Dataset served =
        work == Work.REPLICAS ? new Dataset(own.name() + "-copy", own.generator()) : own;
    DataStore store = storage.store();
    for (Dataset data : List.of(own, served)) {
      if (!store.has(data)) {
        progress.accept("Making " + data.name());
        store.generate(data);
      }
      Thread.sleep(store.timeToSettle(data, Instant.now()).toMillis());
    }
    for (int count : work.nodeCounts()) {
      for (int round = 1; round <= runs; round++) {
        exports.put(exportName(work, count, round), served.name());
      }
    }
  }

  private void measure(Work work, int count, int round) throws IOException, InterruptedException {
    Path stats = nodes.scratch().resolve("stats.json");
    Files.deleteIfExists(stats);
    List<String> options = new ArrayList<>(work.agentOptions(scale));
    options.add("stats=" + stats);
    if (count > 0) {
      options.addAll(nodes.agentOptions());
      options.add("cluster-export=" + exportName(work, count, round) + ":" + Command.DATA);
    }
    Variant variant =
        Variant.tipjar(Variant.TIPJAR, work.command(scale), options.toArray(String[]::new));
    Workload workload =
        Workload.of(work.label(), work.device(), work.data(scale), List.of(variant));
    List<String> line = storage.commandLine(workload, launcher.commandLine(variant, work.device()));
    Storage.Run run =
        work == Work.KILL ? runAndKill(workload, line) : storage.runCold(workload, line);
    run.err().lines().filter(said -> said.contains("tipjar")).forEach(progress);
    long nodeBytes = count == 0 ? 0 : nodeDiskBytes(stats);
    long localBytes = run.bytesRead().orElseThrow();
    timings.add(new Timings.Run(work, count, run.seconds(), localBytes, nodeBytes), run.out());
    progress.accept(
        String.format(
            "  %-9s %d nodes %3d/%d %8s",
            work.label(), count, round, runs, Unit.SECONDS.format(run.seconds())));
  }

  private Storage.Run runAndKill(Workload workload, List<String> line)
      throws IOException, InterruptedException {
    ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    Future<?> kill =
        timer.schedule(
            () -> {
              nodes.killLast();
              return null;
            },
            Math.round(timings.killSeconds() * 1000),
            TimeUnit.MILLISECONDS);
    try {
      Storage.Run run = storage.runCold(workload, line);
      if (kill.cancel(false)) {
        throw new IOException("kill: the run ended before its node was killed; raise --scale");
      }
      return run;
    } finally {
      timer.shutdown();
      timer.awaitTermination(1, TimeUnit.MINUTES);
    }
  }

  /** As the nodes reported them to the agent, since a mount gives its totals only at its end. */
  private static long nodeDiskBytes(Path stats) throws IOException {
    JsonObject cluster =
        Files.exists(stats)
            ? JsonParser.parseString(Files.readString(stats))
                .getAsJsonObject()
                .getAsJsonObject("cluster")
            : null;
    if (cluster == null) {
      throw new IOException("the agent left no counters of the cluster in " + stats);
    }
    return cluster.get("nodeDiskBytes").getAsLong();
  }

  private static String exportName(Work work, int count, int round) {
    return work.label() + "-" + count + "-" + round;
  }
}
