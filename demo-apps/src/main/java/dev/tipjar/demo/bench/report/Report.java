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
import java.util.stream.Stream;

/**
 * The results so far as Markdown: for each suite, its times and then its targets; then the peers.
 */
public final class Report {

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
      note(
          "Times marked \"" + Cells.SAVED + "\" come from an earlier invocation, not run in turn.");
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
    text.append(PeerComparison.markdown(compared(), this::nameOf, targetsApply));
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

  /** Returns the chart of the peers, if any of its workloads has been measured beside them. */
  public Optional<String> headline() {
    return targetsApply ? HeadlineChart.svg(compared()) : Optional.empty();
  }

  private List<Result> compared() {
    return results.values().stream()
        .flatMap(List::stream)
        .filter(row -> !row.workload().peers().isEmpty())
        .toList();
  }

  /** Has a column for each variant that any row has, apart from the peers. */
  private Table times(List<Result> rows) {
    List<String> labels = rows.stream().flatMap(Report::ownLabels).distinct().toList();
    boolean anyCold = rows.stream().anyMatch(row -> !row.workload().device().equals(Device.LOCAL));
    List<String> headings = new ArrayList<>(List.of("workload", "device", "runs"));
    headings.addAll(labels);
    if (anyCold) {
      headings.addAll(List.of("speed-up", "stall removed"));
    }
    Table table = new Table(headings);
    for (Result row : rows) {
      List<String> cells = new ArrayList<>();
      cells.addAll(
          List.of(
              row.workload().name(),
              nameOf(row.workload().device()),
              String.valueOf(row.mostRuns())));
      labels.forEach(label -> cells.add(Cells.timeAndBytes(row, label)));
      if (anyCold) {
        cells.add(Unit.RATIO.format(row.speedUp()));
        cells.add(Unit.PERCENT.format(row.stallRemoved()));
      }
      table.add(cells);
    }
    return table;
  }

  private static Stream<String> ownLabels(Result row) {
    List<String> peers = row.workload().peers().stream().map(Variant::label).toList();
    return row.samples().keySet().stream().filter(label -> !peers.contains(label));
  }

  private String nameOf(Device device) {
    return device.isLocal() ? device.profile() : deviceNames.apply(device);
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
    if (!targetsApply && !workload.device().isLocal()) {
      return "set for " + workload.device().profile();
    }
    String verdict = goal.isMetBy(row) ? "met" : "missed";
    return row.seconds(Variant.NO_AGENT) < workload.minimumSeconds()
        ? verdict + " (baseline under " + workload.minimumSeconds() + " s)"
        : verdict;
  }
}
