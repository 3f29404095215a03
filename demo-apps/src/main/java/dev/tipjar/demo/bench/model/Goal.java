package dev.tipjar.demo.bench.model;

import java.util.function.ToDoubleFunction;

/** A figure derived from a result, and the range it should fall in. Either end may be infinite. */
public record Goal(
    String measure, Unit unit, ToDoubleFunction<Result> figure, double least, double most) {

  /** A figure that is reported and has no target until one is set. */
  public static Goal report(String measure, Unit unit, ToDoubleFunction<Result> figure) {
    return new Goal(measure, unit, figure, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  public static Goal stallRemoved(int percent) {
    return report("stall removed", Unit.PERCENT, Result::stallRemoved).atLeast(percent / 100.0);
  }

  public static Goal timeSaved(int percent) {
    return report("elapsed time saved", Unit.PERCENT, result -> result.timeSaved(Variant.TIPJAR))
        .atLeast(percent / 100.0);
  }

  public static Goal bytesRatio(double most) {
    return report("bytes read, against no agent", Unit.RATIO, Result::bytesRatio).atMost(most);
  }

  /** The agent's run may take this much longer than the variant {@code label}. */
  public static Goal slowerThan(String label, int percent) {
    return report(
            "slower than " + label,
            Unit.PERCENT,
            result -> result.seconds(Variant.TIPJAR) / result.seconds(label) - 1)
        .atMost(percent / 100.0);
  }

  /** Returns this goal for the variant {@code label} in the place of tipjar's usual one. */
  Goal judging(String label) {
    return new Goal(
        measure + " (" + label + ")",
        unit,
        result -> figure.applyAsDouble(result.withTipjarAs(label)),
        least,
        most);
  }

  public Goal atLeast(double limit) {
    return new Goal(measure, unit, figure, limit, most);
  }

  public Goal atMost(double limit) {
    return new Goal(measure, unit, figure, least, limit);
  }

  public boolean hasTarget() {
    return Double.isFinite(least) || Double.isFinite(most);
  }

  public String target() {
    if (Double.isFinite(least)) {
      return "at least " + unit.format(least);
    }
    return Double.isFinite(most) ? "at most " + unit.format(most) : Unit.MISSING;
  }

  public boolean isMetBy(Result result) {
    double value = figure.applyAsDouble(result);
    return value >= least && value <= most;
  }
}
