package dev.tipjar.demo.bench.report;

import dev.tipjar.demo.bench.model.Device;
import dev.tipjar.demo.bench.model.Goal;
import dev.tipjar.demo.bench.model.Result;
import dev.tipjar.demo.bench.model.Unit;
import dev.tipjar.demo.bench.model.Variant;
import dev.tipjar.demo.bench.model.Workload;
import dev.tipjar.demo.bench.suite.Suite;
import dev.tipjar.demo.bench.suite.SweepSuite;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** The results so far as Markdown: for each suite, its times and then its targets. */
public final class Report {
  private static final String REUSED_MARK = " (saved)";

  private final Function<Device, String> deviceNames;
  private final boolean targetsApply;
  private final Map<Suite, List<Result>> results = new LinkedHashMap<>();
  private final Set<String> notes = new LinkedHashSet<>();

  /**
   * Creates an empty report.
   *
   * @param deviceNames names what a workload meant for a device really ran on
   * @param targetsApply whether cold runs had the devices that their targets were set for
   */
  public Report(Function<Device, String> deviceNames, boolean targetsApply) {
    this.deviceNames = deviceNames;
    this.targetsApply = targetsApply;
  }

  public void add(Suite suite, Result result) {
    results.computeIfAbsent(suite, key -> new ArrayList<>()).add(result);
    if (!result.reused().isEmpty()) {
      note("Times marked" + REUSED_MARK + " come from an earlier invocation, not run in turn.");
    }
  }

  /** Adds a line below the tables, once however often it is given. */
  public void note(String note) {
    notes.add(note);
  }

  public String markdown() {
    StringBuilder text = new StringBuilder();
    results.forEach(
        (suite, rows) -> {
          text.append("## " + suite.name() + ": " + suite.description() + "\n\n");
          text.append(times(rows).render()).append(targets(rows).render());
          if (suite.name().equals(SweepSuite.NAME)) {
            text.append(PaperComparison.markdown(rows));
          }
        });
    notes.forEach(note -> text.append("- ").append(note).append('\n'));
    return text.toString();
  }

  /** Returns the chart of the sweep, if any of it has been measured. */
  public Optional<String> chart() {
    return results.entrySet().stream()
        .filter(entry -> entry.getKey().name().equals(SweepSuite.NAME))
        .findFirst()
        .map(entry -> SweepChart.svg(entry.getValue()));
  }

  /** Has a column for each variant that any row has. */
  private Table times(List<Result> rows) {
    List<String> labels =
        rows.stream().flatMap(row -> row.samples().keySet().stream()).distinct().toList();
    List<String> headings = new ArrayList<>(List.of("workload", "device", "runs"));
    headings.addAll(labels);
    headings.addAll(List.of("speed-up", "stall removed"));
    Table table = new Table(headings);
    for (Result row : rows) {
      int runs = row.samples().values().stream().mapToInt(List::size).min().orElse(0);
      List<String> cells = new ArrayList<>();
      cells.addAll(List.of(row.workload().name(), deviceOf(row), String.valueOf(runs)));
      labels.forEach(label -> cells.add(timeAndBytes(row, label)));
      cells.add(Unit.RATIO.format(row.speedUp()));
      cells.add(Unit.PERCENT.format(row.stallRemoved()));
      table.add(cells);
    }
    return table;
  }

  private String deviceOf(Result row) {
    Device device = row.workload().device();
    return device.equals(Device.LOCAL) ? device.profile() : deviceNames.apply(device);
  }

  private static String timeAndBytes(Result row, String label) {
    double bytes = row.bytes(label);
    return Unit.SECONDS.format(row.seconds(label))
        + (Double.isNaN(bytes) ? "" : ", " + Unit.MEBIBYTES.format(bytes))
        + (row.reused().contains(label) ? REUSED_MARK : "");
  }

  private Table targets(List<Result> rows) {
    Table table = new Table(List.of("workload", "measure", "result", "target", "verdict"));
    for (Result row : rows) {
      for (Goal goal : row.workload().goals()) {
        double figure = goal.figure().applyAsDouble(row);
        if (Double.isFinite(figure)) {
          String name = row.workload().name();
          table.add(
              List.of(
                  name,
                  goal.measure(),
                  goal.unit().format(figure),
                  goal.target(),
                  verdict(goal, row)));
        }
      }
    }
    return table;
  }

  private String verdict(Goal goal, Result row) {
    Workload workload = row.workload();
    if (!goal.hasTarget()) {
      return Unit.MISSING;
    }
    if (!targetsApply && !workload.device().equals(Device.LOCAL)) {
      return "set for " + workload.device().profile();
    }
    String verdict = goal.isMetBy(row) ? "met" : "missed";
    return row.seconds(Variant.NO_AGENT) < workload.minimumSeconds()
        ? verdict + " (baseline under " + workload.minimumSeconds() + " s)"
        : verdict;
  }
}
