package dev.tipjar.demo.bench.report;

import dev.tipjar.demo.bench.model.Result;
import dev.tipjar.demo.bench.model.Sample;
import dev.tipjar.demo.bench.model.Unit;
import java.util.ArrayList;
import java.util.List;

/** How the tables write one variant's result. */
final class Cells {
  static final String SAVED = "saved";

  private Cells() {}

  /** Says how many runs a figure has, where that is not the row's number. */
  static String timeAndBytes(Result row, String label) {
    List<String> remarks = new ArrayList<>();
    int runs = row.runs(label);
    if (runs > 0 && runs != row.mostRuns()) {
      remarks.add(runs == 1 ? "1 run" : runs + " runs");
    }
    if (row.reused().contains(label)) {
      remarks.add(SAVED);
    }
    return measured(row, label)
        + (remarks.isEmpty() ? "" : " (" + String.join(", ", remarks) + ")");
  }

  static String measured(Result row, String label) {
    double bytes = row.bytes(label);
    double requests = row.median(label, Sample.REQUESTS);
    return (row.wasStopped(label) ? "over " : "")
        + Unit.SECONDS.format(row.seconds(label))
        + (Double.isNaN(bytes) ? "" : ", " + Unit.MEBIBYTES.format(bytes))
        + (Double.isNaN(requests) ? "" : ", " + Unit.COUNT.format(requests) + " requests");
  }
}
