package dev.tipjar.demo.bench.measure;

import dev.tipjar.demo.bench.model.Device;
import dev.tipjar.demo.bench.model.Result;
import dev.tipjar.demo.bench.model.Sample;
import dev.tipjar.demo.bench.model.Unit;
import dev.tipjar.demo.bench.model.Variant;
import dev.tipjar.demo.bench.model.Workload;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;

/** Measures workloads: their variants in turn, round after round, with equal output checked. */
public final class Experiment {
  private final Sampler sampler;
  private final Journal journal;
  private final Reuse reuse;
  private final Consumer<String> progress;

  /** By setup, so that a run which several workloads share, such as a warm one, is made once. */
  private final Map<String, List<Sample>> taken = new HashMap<>();

  /** Which samples from earlier invocations may stand in for new runs. */
  public enum Reuse {
    NOTHING,
    BASELINES,
    EVERYTHING
  }

  public Experiment(Sampler sampler, Journal journal, Reuse reuse, Consumer<String> progress) {
    this.sampler = sampler;
    this.journal = journal;
    this.reuse = reuse;
    this.progress = progress;
  }

  /**
   * Gathers samples of each of the workload's variants.
   *
   * @throws IOException if a run fails, or prints something other than the others did
   */
  public Result measure(Workload workload, Rounds rounds, double startUpSeconds)
      throws IOException, InterruptedException {
    int runs = rounds.runs();
    Map<String, List<Sample>> samples = new LinkedHashMap<>();
    Set<String> reused = new HashSet<>();
    for (Variant variant : workload.variants()) {
      String setup = sampler.setup(workload, variant);
      List<Sample> known =
          new ArrayList<>(
              mayReuse(workload, variant, runs) ? journal.earlier(setup, runs) : List.of());
      if (!known.isEmpty()) {
        reused.add(variant.label());
      }
      known.addAll(taken.getOrDefault(setup, List.of()));
      samples.put(variant.label(), known);
    }
    checkEqualOutput(workload, samples);

    Result result = new Result(workload, samples, reused, startUpSeconds);
    for (int round = 1; round <= runs; round++) {
      for (Variant variant : workload.variants()) {
        List<Sample> known = Objects.requireNonNull(samples.get(variant.label()));
        if (rounds.includes(round, variant, known)) {
          Sample sample = take(workload, variant, result.seconds(Variant.NO_AGENT));
          known.add(sample);
          checkEqualOutput(workload, samples);
          save(workload, variant, sample);
          progress.accept(describe(workload, variant, round + "/" + runs, sample));
        }
      }
    }
    return result;
  }

  private boolean mayReuse(Workload workload, Variant variant, int runs) throws IOException {
    if (workload.device().equals(Device.LOCAL)) {
      // These compare round by round, to a percent or two, so they reuse all their runs or none.
      for (Variant each : workload.variants()) {
        if (journal.earlier(sampler.setup(workload, each), runs).size() < runs) {
          return false;
        }
      }
      return reuse == Reuse.EVERYTHING;
    }
    return reuse == Reuse.EVERYTHING || (reuse == Reuse.BASELINES && !variant.usesTipjar());
  }

  private Sample take(Workload workload, Variant variant, double noAgentSeconds)
      throws IOException, InterruptedException {
    if (!variant.cold() && !taken.containsKey(sampler.setup(workload, variant))) {
      sampler.take(workload, variant, noAgentSeconds); // Brings the data into memory.
    }
    return sampler.take(workload, variant, noAgentSeconds);
  }

  private void save(Workload workload, Variant variant, Sample sample) throws IOException {
    String setup = sampler.setup(workload, variant);
    taken.computeIfAbsent(setup, key -> new ArrayList<>()).add(sample);
    journal.save(workload.name(), variant.label(), setup, sample);
  }

  private static void checkEqualOutput(Workload workload, Map<String, List<Sample>> samples)
      throws IOException {
    Map<String, String> labelByOutput = new LinkedHashMap<>();
    samples.forEach(
        (label, all) ->
            all.stream()
                .filter(sample -> !sample.wasStopped())
                .forEach(sample -> labelByOutput.putIfAbsent(sample.output(), label)));
    if (labelByOutput.size() > 1) {
      StringBuilder message = new StringBuilder(workload.name() + ": the output differs");
      labelByOutput.forEach((output, label) -> message.append("\n  " + label + ": " + output));
      throw new IOException(message.toString());
    }
  }

  private static String describe(Workload workload, Variant variant, String round, Sample sample) {
    return String.format(
        "  %-20s %5s  %-15s %8s %11s%s",
        workload.name(),
        round,
        variant.label(),
        Unit.SECONDS.format(sample.seconds()),
        Unit.MEBIBYTES.format(sample.figures().getOrDefault(Sample.BYTES, Double.NaN)),
        sample.wasStopped() ? ", stopped" : "");
  }
}
