package dev.tipjar.demo.bench.cluster;

import dev.tipjar.demo.bench.model.Unit;
import dev.tipjar.demo.bench.report.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** The runs so far, and the table of their medians. */
final class Timings {
  private static final double WANTED_SPEED_UP = 3.5;
  private static final double ALLOWED_LOSS_SECONDS = 2;

  /** One run, with the bytes that the local disk and the nodes' disks read. */
  record Run(Work work, int nodes, double seconds, long localBytes, long nodeBytes) {}

  private final List<Run> runs = new ArrayList<>();
  private final Map<Work, String> outputs = new EnumMap<>(Work.class);
  private final double scale;

  Timings(double scale) {
    this.scale = scale;
  }

  /** Adds a run, or throws if it printed something other than the rest of its kind. */
  void add(Run run, String output) throws IOException {
    String first = outputs.putIfAbsent(baselineOf(run.work), output);
    if (first != null && !first.equals(output)) {
      throw new IOException(run.work.label() + ": the output differs:\n" + first + output);
    }
    runs.add(run);
  }

  /** Halfway through a run that loses no node. */
  double killSeconds() {
    return median(Work.RANDOM, Nodes.MOST, Run::seconds) / 2;
  }

  String markdown(List<Work> works) {
    Table table =
        new Table(
            List.of("Work", "Nodes", "Time", "Speed-up", "Local disk", "Nodes' disks", "Target"));
    for (Work work : works) {
      for (int nodes : work.nodeCounts()) {
        double seconds = median(work, nodes, Run::seconds);
        double speedUp = median(baselineOf(work), 0, Run::seconds) / seconds;
        table.add(
            List.of(
                work.label(),
                String.valueOf(nodes),
                Unit.SECONDS.format(seconds),
                format("%.2fx", speedUp),
                Unit.MEBIBYTES.format(median(work, nodes, Run::localBytes)),
                Unit.MEBIBYTES.format(median(work, nodes, Run::nodeBytes)),
                nodes == Nodes.MOST ? target(work, seconds, speedUp) : ""));
      }
    }
    return table.render();
  }

  private String target(Work work, double seconds, double speedUp) {
    return switch (work) {
      case RANDOM, STRIDES -> format("%.1fx: ", WANTED_SPEED_UP) + met(speedUp >= WANTED_SPEED_UP);
      case SCANS -> {
        double bytes = median(work, Nodes.MOST, run -> (double) run.localBytes + run.nodeBytes);
        yield format("one pass from disk: %.3f passes", bytes / work.fileBytes(scale));
      }
      case KILL -> {
        // After the kill, four disks do the work of five.
        double lost = seconds - killSeconds() * (1 + (Nodes.MOST + 1.0) / Nodes.MOST);
        yield format("2 s beyond its share: %+.2f s, ", lost) + met(lost <= ALLOWED_LOSS_SECONDS);
      }
      case REPLICAS -> "";
    };
  }

  private double median(Work work, int nodes, ToDoubleFunction<Run> figure) {
    List<Run> sorted =
        runs.stream()
            .filter(run -> run.work == work && run.nodes == nodes)
            .sorted(Comparator.comparingDouble(figure))
            .toList();
    Run low = sorted.get((sorted.size() - 1) / 2);
    return (figure.applyAsDouble(low) + figure.applyAsDouble(sorted.get(sorted.size() / 2))) / 2;
  }

  private static Work baselineOf(Work work) {
    return work == Work.KILL || work == Work.REPLICAS ? Work.RANDOM : work;
  }

  private static String met(boolean met) {
    return met ? "met" : "MISSED";
  }

  private static String format(String pattern, double value) {
    return String.format(Locale.ROOT, pattern, value);
  }
}
