package dev.tipjar.demo.bench.measure;

import dev.tipjar.demo.bench.model.Sample;
import dev.tipjar.demo.bench.model.Variant;
import java.util.List;

/**
 * How often a workload's variants are run.
 *
 * @param slowRuns the most runs of a cold variant without tipjar that takes over five seconds
 */
public record Rounds(int runs, int slowRuns) {
  private static final double SLOW_SECONDS = 5;

  /** Returns whether a variant that has these samples runs in a round, counted from 1. */
  boolean includes(int round, Variant variant, List<Sample> known) {
    if (known.size() >= round || known.stream().anyMatch(Sample::wasStopped)) {
      return false;
    }
    boolean slow =
        variant.cold()
            && !variant.usesTipjar()
            && known.stream().allMatch(sample -> sample.seconds() > SLOW_SECONDS);
    return !slow || round <= slowRuns;
  }
}
