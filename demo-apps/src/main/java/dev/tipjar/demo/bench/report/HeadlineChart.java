package dev.tipjar.demo.bench.report;

import dev.tipjar.demo.bench.model.Result;
import dev.tipjar.demo.bench.model.Variant;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Draws six kinds of work on {@code nas} as SVG: a panel for each, and a bar for each peer. */
final class HeadlineChart {
  private static final int COLUMNS = 2;
  private static final int PANEL_WIDTH = 450;
  private static final int PANEL_HEIGHT = 124;
  private static final int HEADER_HEIGHT = 58;
  private static final int LABEL_WIDTH = 122;
  private static final int PLOT_WIDTH = 170;
  private static final int ROW_HEIGHT = 18;

  /** Chosen for their variety, whoever wins them. */
  private static final Map<String, String> TITLES =
      Map.of(
          "stride-nas", "Every 23rd record of a file",
          "walk-nas", "A tree of small files",
          "search-nas", "Binary searches in a file",
          "zip-picks-nas", "Entries of a zip, by name",
          "h2-nas", "H2 rows by primary key",
          "sequential-nas", "One large file, start to end");

  private record Series(String variant, String label, String colour) {}

  private static final List<Series> SERIES =
      List.of(
          new Series(Variant.NO_AGENT, "no agent", "#b0b0b0"),
          new Series(Variant.READAHEAD, "15 MiB readahead", "#b0b0b0"),
          new Series(Variant.VMTOUCH, "vmtouch first", "#b0b0b0"),
          new Series(Variant.TIPJAR, "tipjar", "#0072b2"),
          new Series(Variant.REWRITE, "parallel rewrite", "#e69f00"));

  private HeadlineChart() {}

  /** Returns nothing if none of its workloads is among the results. All bars share one scale. */
  static Optional<String> svg(List<Result> results) {
    List<Result> shown =
        results.stream().filter(result -> TITLES.containsKey(result.workload().name())).toList();
    if (shown.isEmpty()) {
      return Optional.empty();
    }
    double longestSeconds =
        shown.stream()
            .flatMapToDouble(
                result -> SERIES.stream().mapToDouble(s -> result.seconds(s.variant())))
            .filter(Double::isFinite)
            .max()
            .orElse(1);
    int rows = (shown.size() + COLUMNS - 1) / COLUMNS;
    Svg svg =
        new Svg(
            COLUMNS * PANEL_WIDTH + 16,
            HEADER_HEIGHT + rows * PANEL_HEIGHT,
            "Elapsed time and bytes read on an emulated NAS");
    svg.add(
        "<text x='16' y='44' fill='#555'>%s</text>",
        "2 ms a read, cold, start-up included. Only the rewrite changes the program.");
    for (int i = 0; i < shown.size(); i++) {
      svg.add(
          "<g transform='translate(%d %d)'>",
          16 + i % COLUMNS * PANEL_WIDTH, HEADER_HEIGHT + i / COLUMNS * PANEL_HEIGHT);
      panel(svg, shown.get(i), PLOT_WIDTH / longestSeconds);
      svg.add("</g>");
    }
    return Optional.of(svg.finish());
  }

  private static void panel(Svg svg, Result result, double pixelsPerSecond) {
    String name = result.workload().name();
    svg.add(
        "<text y='14' font-size='13' font-weight='bold'>%s</text>",
        TITLES.getOrDefault(name, name));
    int y = 22;
    for (Series series : SERIES) {
      double width = result.seconds(series.variant()) * pixelsPerSecond;
      if (Double.isFinite(width)) {
        svg.add(
            "<g font-weight='%s'>", series.variant().equals(Variant.TIPJAR) ? "bold" : "normal");
        svg.add(
            "<text x='%d' y='%d' text-anchor='end'>%s</text>",
            LABEL_WIDTH - 6, y + 11, series.label());
        svg.add(
            "<rect class='bar' x='%d' y='%d' width='%.1f' height='14' fill='%s'/>",
            LABEL_WIDTH, y, width, series.colour());
        svg.add(
            "<text x='%.1f' y='%d'>%s</text></g>",
            LABEL_WIDTH + width + 5, y + 11, Cells.measured(result, series.variant()));
        y += ROW_HEIGHT;
      }
    }
  }
}
