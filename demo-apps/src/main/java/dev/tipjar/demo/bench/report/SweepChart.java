package dev.tipjar.demo.bench.report;

import dev.tipjar.demo.bench.model.Result;
import dev.tipjar.demo.bench.model.Variant;
import dev.tipjar.demo.bench.suite.SweepSuite;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Draws the sweep as SVG: a panel for each program, and in it a group of bars for each array. */
public final class SweepChart {
  private static final int COLUMNS = 3;
  private static final int PANEL_WIDTH = 300;
  private static final int PANEL_HEIGHT = 230;
  private static final int HEADER_HEIGHT = 70;
  private static final int PLOT_WIDTH = 240;
  private static final int PLOT_HEIGHT = 150;
  private static final int BAR_WIDTH = 15;
  private static final String WARM_STROKE = "stroke='#222' stroke-dasharray='4 3'";

  private record Series(String variant, String legend, String colour) {}

  /** The colours stay distinct in the common kinds of colour blindness. */
  private static final List<Series> SERIES =
      List.of(
          new Series(Variant.NO_AGENT, "no agent", "#b0b0b0"),
          new Series(Variant.INFERENCE, "inference alone", "#e69f00"),
          new Series(Variant.TIPJAR, "with hints", "#0072b2"));

  private static final Map<String, String> TITLES =
      Map.of(
          "text", "Text search",
          "slices", "Volume slices",
          "solver", "Iterative solver",
          "join", "Index join",
          "linker", "Linker",
          "speech", "Speech decoder");

  private final Svg svg;

  private SweepChart(int rows) {
    svg =
        new Svg(
            COLUMNS * PANEL_WIDTH + 10,
            HEADER_HEIGHT + rows * PANEL_HEIGHT,
            "Elapsed time on 1 to 10 emulated disks, start-up included");
  }

  public static String svg(List<Result> sweep) {
    Map<String, List<Result>> byProgram = new LinkedHashMap<>();
    for (Result result : sweep) {
      String program = SweepSuite.programOf(result.workload());
      byProgram.computeIfAbsent(program, key -> new ArrayList<>()).add(result);
    }
    SweepChart chart = new SweepChart((byProgram.size() + COLUMNS - 1) / COLUMNS);
    chart.legend();
    int index = 0;
    for (Map.Entry<String, List<Result>> program : byProgram.entrySet()) {
      chart.svg.add(
          "<g transform='translate(%d %d)'>",
          index % COLUMNS * PANEL_WIDTH + 48, index / COLUMNS * PANEL_HEIGHT + HEADER_HEIGHT + 28);
      chart.panel(TITLES.getOrDefault(program.getKey(), program.getKey()), program.getValue());
      chart.svg.add("</g>");
      index++;
    }
    return chart.svg.finish();
  }

  private void legend() {
    int x = 16;
    for (Series series : SERIES) {
      svg.add("<rect x='%d' y='42' width='12' height='12' fill='%s'/>", x, series.colour());
      svg.add("<text x='%d' y='52'>%s</text>", x + 18, series.legend());
      x += 45 + 7 * series.legend().length();
    }
    svg.add("<path d='M%d 48h22' %s/>", x, WARM_STROKE);
    svg.add("<text x='%d' y='52'>data in memory, no agent</text>", x + 28);
  }

  private void panel(String title, List<Result> results) {
    double longestSeconds =
        results.stream()
            .flatMapToDouble(
                result -> SERIES.stream().mapToDouble(s -> result.seconds(s.variant())))
            .filter(Double::isFinite)
            .max()
            .orElse(1);
    double tickSeconds = roundStep(longestSeconds / 5);
    int ticks = (int) Math.ceil(longestSeconds / tickSeconds);
    double pixelsPerSecond = PLOT_HEIGHT / (ticks * tickSeconds);

    svg.add("<text y='-12' font-size='13' font-weight='bold'>%s</text>", title);
    for (int tick = 0; tick <= ticks; tick++) {
      double y = PLOT_HEIGHT - tick * tickSeconds * pixelsPerSecond;
      String label =
          BigDecimal.valueOf(Math.round(tick * tickSeconds * 1000), 3)
              .stripTrailingZeros()
              .toPlainString();
      svg.add("<path d='M0 %.1fh%d' stroke='#e2e2e2'/>", y, PLOT_WIDTH);
      svg.add("<text x='-6' y='%.1f' text-anchor='end'>%s s</text>", y + 4, label);
    }
    for (int i = 0; i < results.size(); i++) {
      group(results.get(i), (i + 0.5) * PLOT_WIDTH / results.size(), pixelsPerSecond);
    }
    double warmY = PLOT_HEIGHT - results.get(0).seconds(Variant.WARM) * pixelsPerSecond;
    svg.add("<path d='M0 %.1fh%d' %s/>", warmY, PLOT_WIDTH, WARM_STROKE);
  }

  private void group(Result result, double centreX, double pixelsPerSecond) {
    double x = centreX - SERIES.size() * BAR_WIDTH / 2.0;
    for (Series series : SERIES) {
      double height = result.seconds(series.variant()) * pixelsPerSecond;
      if (Double.isFinite(height)) {
        svg.add(
            "<rect class='bar' x='%.1f' y='%.1f' width='%d' height='%.1f' fill='%s'/>",
            x, PLOT_HEIGHT - height, BAR_WIDTH - 1, height, series.colour());
      }
      x += BAR_WIDTH;
    }
    int disks = result.workload().device().disks();
    svg.add(
        "<text x='%.1f' y='%d' text-anchor='middle'>%d %s</text>",
        centreX, PLOT_HEIGHT + 17, disks, disks == 1 ? "disk" : "disks");
  }

  /** Returns the least of 1, 2 or 5 times a power of ten that is at least {@code step}. */
  private static double roundStep(double step) {
    double power = Math.pow(10, Math.floor(Math.log10(step)));
    return power * IntStream.of(1, 2, 5).filter(n -> n * power >= step).findFirst().orElse(10);
  }
}
