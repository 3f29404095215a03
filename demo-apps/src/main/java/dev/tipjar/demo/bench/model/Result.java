package dev.tipjar.demo.bench.model;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The samples of one workload, and the arithmetic on their medians. A figure that was not measured
 * is NaN, and so is all that follows from it.
 *
 * @param samples by variant label
 * @param reused the labels of the variants that have samples from an earlier invocation
 * @param startUpSeconds what the agent adds to a trivial program
 */
public record Result(
    Workload workload,
    Map<String, List<Sample>> samples,
    Set<String> reused,
    double startUpSeconds) {

  /** A share of less than this is mostly the noise of starting a JVM. */
  private static final double LEAST_STALL_SECONDS = 0.5;

  public double median(String label, String figure) {
    return medianOf(values(label, figure));
  }

  /** Sets tipjar's figure, less {@code allowance}, against no agent's in each round. */
  public Ratios againstNoAgent(String figure, double allowance) {
    return new Ratios(
        Arrays.stream(values(Variant.TIPJAR, figure)).map(value -> value - allowance).toArray(),
        values(Variant.NO_AGENT, figure));
  }

  public double seconds(String label) {
    return median(label, Sample.SECONDS);
  }

  public double bytes(String label) {
    return median(label, Sample.BYTES);
  }

  public double speedUp() {
    return seconds(Variant.NO_AGENT) / seconds(Variant.TIPJAR);
  }

  /** The share of the time without an agent that a variant saves. */
  public double timeSaved(String label) {
    return 1 - seconds(label) / seconds(Variant.NO_AGENT);
  }

  /** (cold - agent) / (cold - warm), or NaN if there was hardly any stall to remove. */
  public double stallRemoved() {
    double cold = seconds(Variant.NO_AGENT);
    double stall = cold - seconds(Variant.WARM);
    return stall >= LEAST_STALL_SECONDS ? (cold - seconds(Variant.TIPJAR)) / stall : Double.NaN;
  }

  public double bytesRatio() {
    return bytes(Variant.TIPJAR) / bytes(Variant.NO_AGENT);
  }

  /** The best time that needs neither tipjar nor a change to the program, over tipjar's. */
  public double lead() {
    double best =
        Stream.of(Variant.NO_AGENT, Variant.READAHEAD, Variant.VMTOUCH)
            .filter(label -> runs(label) > 0 && !wasStopped(label))
            .mapToDouble(this::seconds)
            .min()
            .orElse(Double.NaN);
    return best / seconds(Variant.TIPJAR);
  }

  public int runs(String label) {
    return samplesOf(label).size();
  }

  public int mostRuns() {
    return samples.values().stream().mapToInt(List::size).max().orElse(0);
  }

  /** Whether a variant's time and bytes are only lower bounds. */
  public boolean wasStopped(String label) {
    return samplesOf(label).stream().anyMatch(Sample::wasStopped);
  }

  Result withTipjarAs(String label) {
    Map<String, List<Sample>> replaced = new HashMap<>(samples);
    replaced.put(Variant.TIPJAR, samplesOf(label));
    return new Result(workload, replaced, reused, startUpSeconds);
  }

  static double medianOf(double[] unsorted) {
    double[] values = Arrays.stream(unsorted).sorted().toArray();
    if (values.length == 0 || Double.isNaN(values[values.length - 1])) {
      return Double.NaN;
    }
    return (values[(values.length - 1) / 2] + values[values.length / 2]) / 2;
  }

  private double[] values(String label, String figure) {
    return samplesOf(label).stream()
        .mapToDouble(sample -> sample.figures().getOrDefault(figure, Double.NaN))
        .toArray();
  }

  private List<Sample> samplesOf(String label) {
    return samples.getOrDefault(label, List.of());
  }
}
