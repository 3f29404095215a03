package dev.tipjar.cli.simulate;

import static java.util.stream.Collectors.joining;

import dev.tipjar.cli.simulate.replay.Policy;
import dev.tipjar.cli.simulate.replay.Result;
import dev.tipjar.cli.simulate.replay.Setup;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;

/** A sweep as SVG: elapsed time and fetches side by side, with a line for each policy. */
final class Chart {
  private static final int PLOT_WIDTH = 340;
  private static final int PLOT_HEIGHT = 300;
  private static final int AXIS_WIDTH = 90;
  private static final int TOP = 40;
  private static final int LEGEND_LEFT = 2 * (AXIS_WIDTH + PLOT_WIDTH) + 30;
  private static final int LEGEND_ROW = 17;
  private static final int MAX_X_LABELS = 8;

  /** Okabe and Ito's colours, which the colour-blind can tell apart. */
  private static final List<String> COLOURS =
      List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000");

  private static final List<String> DASHES = List.of("none", "7 3", "2 3");

  private final List<Result> results;
  private final Axis axis;
  private final List<Policy> policies;
  private final List<Integer> values;
  private final StringBuilder svg = new StringBuilder();

  /** The setting that a sweep varies. */
  record Axis(String title, ToIntFunction<Setup> value) {}

  private Chart(List<Result> results, Axis axis) {
    this.results = results;
    this.axis = axis;
    policies = results.stream().map(result -> result.setup().policy()).distinct().toList();
    values = results.stream().map(this::valueOf).distinct().sorted().toList();
  }

  /** Draws results that have at least two values on the axis. */
  static String draw(List<Result> results, Axis axis) {
    Chart chart = new Chart(results, axis);
    chart.panel(AXIS_WIDTH, "Elapsed time, in references", Result::elapsed);
    chart.panel(2 * AXIS_WIDTH + PLOT_WIDTH, "Fetches", Result::fetches);
    chart.legend();
    return format(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' font-family='sans-serif'"
            + " font-size='12'>%n<rect width='100%%' height='100%%' fill='white'/>%n%s</svg>%n",
        LEGEND_LEFT + 170, TOP + PLOT_HEIGHT + 55, chart.svg);
  }

  private void panel(int left, String title, ToLongFunction<Result> figure) {
    long highest = Math.max(1, results.stream().mapToLong(figure).max().orElseThrow());
    long step = gridStep(highest);
    long top = (highest + step - 1) / step * step;
    text(left + PLOT_WIDTH / 2.0, TOP - 16, "middle", title);
    text(left + PLOT_WIDTH / 2.0, TOP + PLOT_HEIGHT + 40, "middle", axis.title());
    for (long level = 0; level <= top; level += step) {
      svg.append(
          format("<path d='M%d %.1fh%d' stroke='#ddd'/>%n", left, y(level, top), PLOT_WIDTH));
      text(left - 8, y(level, top) + 4, "end", format("%,d", level));
    }
    double labelled = Double.NEGATIVE_INFINITY;
    for (int value : values) {
      if (x(value) - labelled >= (double) PLOT_WIDTH / MAX_X_LABELS) {
        labelled = x(value);
        text(left + labelled, TOP + PLOT_HEIGHT + 18, "middle", String.valueOf(value));
      }
    }
    for (Policy policy : policies) {
      String points =
          results.stream()
              .filter(result -> result.setup().policy() == policy)
              .sorted(Comparator.comparingInt(this::valueOf))
              .map(r -> format("%.1f,%.1f", left + x(valueOf(r)), y(figure.applyAsLong(r), top)))
              .collect(joining(" "));
      svg.append(
          format(
              "<polyline points='%s' %s><title>%s</title></polyline>%n",
              points, stroke(policy), policy.key()));
    }
  }

  private void legend() {
    for (int i = 0; i < policies.size(); i++) {
      int y = TOP + i * LEGEND_ROW;
      svg.append(format("<path d='M%d %dh26' %s/>%n", LEGEND_LEFT, y, stroke(policies.get(i))));
      text(LEGEND_LEFT + 32, y + 4, "start", policies.get(i).key());
    }
  }

  /** The axis is logarithmic if its values span a factor of eight or more. */
  private double x(int value) {
    double low = values.get(0);
    double high = values.get(values.size() - 1);
    return PLOT_WIDTH
        * (high >= 8 * low
            ? Math.log(value / low) / Math.log(high / low)
            : (value - low) / (high - low));
  }

  private static double y(long value, long top) {
    return TOP + PLOT_HEIGHT * (1 - (double) value / top);
  }

  /** 1, 2 or 5 times a power of ten, such that six steps reach the highest value. */
  private static long gridStep(long highest) {
    for (long power = 1; ; power *= 10) {
      for (long step : List.of(power, 2 * power, 5 * power)) {
        if (6 * step >= highest) {
          return step;
        }
      }
    }
  }

  private String stroke(Policy policy) {
    int index = policies.indexOf(policy);
    return format(
        "fill='none' stroke='%s' stroke-width='2' stroke-dasharray='%s'",
        COLOURS.get(index % COLOURS.size()), DASHES.get(index / COLOURS.size() % DASHES.size()));
  }

  private int valueOf(Result result) {
    return axis.value().applyAsInt(result.setup());
  }

  private void text(double x, double y, String anchor, String words) {
    svg.append(format("<text x='%.1f' y='%.1f' text-anchor='%s'>%s</text>%n", x, y, anchor, words));
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not a dependency.
  private static String format(String pattern, Object... arguments) {
    return String.format(Locale.ROOT, pattern, arguments);
  }
}
