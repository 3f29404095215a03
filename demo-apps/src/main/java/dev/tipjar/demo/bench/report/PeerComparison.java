package dev.tipjar.demo.bench.report;

import dev.tipjar.demo.bench.model.Device;
import dev.tipjar.demo.bench.model.Result;
import dev.tipjar.demo.bench.model.Unit;
import dev.tipjar.demo.bench.model.Variant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;

/** Sets tipjar beside what else a user could do, workload by workload and then in sum. */
final class PeerComparison {
  private static final double LEAST_MEAN_LEAD = 1.5;
  private static final List<String> COLUMNS =
      List.of(
          Variant.NO_AGENT, Variant.READAHEAD, Variant.VMTOUCH, Variant.TIPJAR, Variant.REWRITE);
  private static final String KEY =
      """
      The lead is the best time of no agent, readahead and vmtouch, divided by tipjar's. Readahead \
      is raised to 15 MiB. The time and bytes of vmtouch include its loading, which is stopped \
      ("over") once it has outlasted the run with no agent. The rewrite reads on up to 64 threads; \
      there is none where each read depends on the one before, or where the program is the JDK's.

      """;

  private PeerComparison() {}

  /** Returns nothing if there are no rows. The sums are only for the devices that they name. */
  static String markdown(
      List<Result> rows, Function<Device, String> deviceNames, boolean emulated) {
    if (rows.isEmpty()) {
      return "";
    }
    return "## peers: what else a user could do\n\n"
        + times(rows, deviceNames).render()
        + KEY
        + (emulated ? sums(rows).render() : "");
  }

  private static Table times(List<Result> rows, Function<Device, String> deviceNames) {
    List<String> headings = new ArrayList<>(List.of("workload", "device", "runs"));
    headings.addAll(COLUMNS);
    headings.addAll(List.of("lead", "no slower than the best"));
    Table table = new Table(headings);
    for (Result row : rows) {
      List<String> cells = new ArrayList<>();
      cells.add(row.workload().name());
      cells.add(deviceNames.apply(row.workload().device()));
      cells.add(String.valueOf(row.mostRuns()));
      COLUMNS.forEach(label -> cells.add(Cells.timeAndBytes(row, label)));
      cells.add(Unit.RATIO.format(row.lead()));
      cells.add(Double.isNaN(row.lead()) ? Unit.MISSING : row.lead() >= 1 ? "yes" : "no");
      table.add(cells);
    }
    return table;
  }

  private static Table sums(List<Result> rows) {
    Table table = new Table(List.of("workloads", "measure", "result", "target", "verdict"));
    List<Result> all =
        on(rows, device -> device.equals(Device.NAS) || device.equals(Device.FAR_NAS));
    if (all.isEmpty()) {
      return table;
    }
    long ahead = all.stream().filter(row -> row.lead() >= 1).count();
    table.add(
        List.of(
            all.size() + " on nas",
            "no slower than the best",
            ahead + " of " + all.size(),
            "all",
            verdict(all, ahead == all.size())));
    addMean(table, all, "on nas");
    addMean(table, on(all, Device.NAS::equals), "of them at 2 ms");
    addMean(table, on(all, Device.FAR_NAS::equals), "of them at 10 ms");
    return table;
  }

  private static List<Result> on(List<Result> rows, Predicate<Device> devices) {
    return rows.stream()
        .filter(row -> devices.test(row.workload().device()) && Double.isFinite(row.lead()))
        .toList();
  }

  private static void addMean(Table table, List<Result> rows, String where) {
    if (!rows.isEmpty()) {
      double mean =
          Math.exp(rows.stream().mapToDouble(row -> Math.log(row.lead())).average().orElseThrow());
      table.add(
          List.of(
              rows.size() + " " + where,
              "lead, geometric mean",
              Unit.RATIO.format(mean),
              "at least " + Unit.RATIO.format(LEAST_MEAN_LEAD),
              verdict(rows, mean >= LEAST_MEAN_LEAD)));
    }
  }

  private static String verdict(List<Result> rows, boolean met) {
    if (!met) {
      return "missed";
    }
    return rows.stream().allMatch(r -> r.runs(Variant.READAHEAD) > 0 && r.runs(Variant.VMTOUCH) > 0)
        ? "met"
        : "a peer did not run";
  }
}
