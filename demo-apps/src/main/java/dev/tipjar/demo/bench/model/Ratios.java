package dev.tipjar.demo.bench.model;

import java.util.Arrays;

/**
 * The ratio of two variants' figures in each round. Runs of one round are neighbours in time, so a
 * machine whose speed drifts moves both alike, and a disturbed round is outvoted.
 */
public final class Ratios {
  /** For normal noise: 1.4826 from median deviation to sigma, times 1.2533 for a median's error. */
  private static final double ERROR_PER_DEVIATION = 1.858;

  private final double[] byRound;

  Ratios(double[] numerators, double[] denominators) {
    byRound = new double[Math.min(numerators.length, denominators.length)];
    Arrays.setAll(byRound, round -> numerators[round] / denominators[round]);
  }

  public double median() {
    return Result.medianOf(byRound);
  }

  /** Returns the standard error of {@link #median}, or NaN under five rounds. */
  public double standardError() {
    double median = median();
    double[] deviations = Arrays.stream(byRound).map(ratio -> Math.abs(ratio - median)).toArray();
    return byRound.length < 5
        ? Double.NaN
        : ERROR_PER_DEVIATION * Result.medianOf(deviations) / Math.sqrt(byRound.length);
  }
}
