package dev.tipjar.cli.report;

import dev.tipjar.cache.trace.TraceEvent;
import dev.tipjar.cli.common.Units;
import dev.tipjar.cli.trace.TraceReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The second pass over a trace, which draws it now that the ranges of the axes are known. */
final class Plots {
  private static final int FILES = 4;

  /** With more files than this, the order of files says more than the offsets in any one. */
  private static final int MANY_FILES = 16;

  private Plots() {}

  /** Offset against time for the files that matter most, and all files in one if there are many. */
  static List<Plot> of(Summary run, TraceReader trace) throws IOException {
    Map<String, Plot> byFile = new LinkedHashMap<>();
    for (Map.Entry<String, Tally> file : Summary.worstFirst(run.files)) {
      Tally tally = file.getValue();
      boolean matters =
          (byFile.isEmpty() && run.files.size() <= MANY_FILES)
              || tally.stallNanos() > run.total.stallNanos() / 20;
      if (matters
          && byFile.size() < FILES
          && tally.reads() > 0
          && !file.getKey().equals(Summary.OTHER_FILES)) {
        byFile.put(
            file.getKey(),
            new Plot(
                file.getKey(), run.endNanos, tally.lowestOffset, tally.highestEnd, Units::bytes));
      }
    }
    Map<String, Integer> order = new HashMap<>();
    run.files.keySet().forEach(path -> order.put(path, order.size()));
    Plot all =
        new Plot(
            "All files, in the order of first use",
            run.endNanos,
            0,
            order.size(),
            index -> "file " + Units.count(Math.round(index)));
    // No further than the first pass: the trace may be growing.
    for (long seen = 0; seen < run.events; seen++) {
      if (trace.next() instanceof TraceEvent.Read read) {
        int index = order.getOrDefault(read.path(), order.size());
        all.add(read.startNanos(), index, index, read.found());
        Plot plot = byFile.get(read.path());
        if (plot != null) {
          plot.add(
              read.startNanos(), read.offset(), read.offset() + read.length() - 1, read.found());
        }
      }
    }
    List<Plot> plots = new ArrayList<>(order.size() > MANY_FILES ? List.of(all) : List.of());
    plots.addAll(byFile.values());
    return plots;
  }
}
