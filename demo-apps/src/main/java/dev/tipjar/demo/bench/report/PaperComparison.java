package dev.tipjar.demo.bench.report;

import dev.tipjar.demo.bench.model.Result;
import dev.tipjar.demo.bench.model.Unit;
import dev.tipjar.demo.bench.model.Variant;
import dev.tipjar.demo.bench.suite.SweepSuite;
import java.util.List;

/** The sweep's results beside the figures in the text of the TIP paper's section 7. */
final class PaperComparison {
  private static final String TIME = "elapsed time saved";
  private static final String STALL = "stall removed";
  private static final String CAVEAT =
      """
      The paper's figures are for other programs of the same kinds, on a 150 MHz Alpha with 15 ms \
      disks and hints handled in the kernel. The hardware differs, and ours include the start of a \
      JVM and of the agent, so compare the trends and not the numbers.

      """;

  private record Figure(String program, int disks, String measure, String paper) {}

  private static final List<Figure> FIGURES =
      List.of(
          new Figure("text", 4, TIME, "73% (Agrep)"),
          new Figure("text", 10, TIME, "83% (Agrep)"),
          new Figure("slices", 4, STALL, "70% (XDataSlice)"),
          new Figure("slices", 10, STALL, "92% (XDataSlice)"),
          new Figure("solver", 1, TIME, "over 30% (Davidson)"),
          new Figure("solver", 10, TIME, "over 15% (Davidson)"),
          new Figure("join", 10, TIME, "up to 64% (Postgres, 80% matching)"),
          new Figure("linker", 4, STALL, "77% (Gnuld)"),
          new Figure("linker", 10, STALL, "87% (Gnuld)"),
          new Figure("speech", 10, TIME, "up to 17% (Sphinx)"));

  private PaperComparison() {}

  /** Returns nothing if the paper has no figure for any of these results. */
  static String markdown(List<Result> sweep) {
    Table table = new Table(List.of("program", "disks", "measure", "with hints", "TIP paper"));
    for (Figure figure : FIGURES) {
      for (Result result : sweep) {
        if (SweepSuite.programOf(result.workload()).equals(figure.program())
            && result.workload().device().disks() == figure.disks()) {
          double ours =
              figure.measure().equals(STALL)
                  ? result.stallRemoved()
                  : result.timeSaved(Variant.TIPJAR);
          String disks = String.valueOf(figure.disks());
          table.add(
              List.of(
                  figure.program(),
                  disks,
                  figure.measure(),
                  Unit.PERCENT.format(ours),
                  figure.paper()));
        }
      }
    }
    String rendered = table.render();
    return rendered.isEmpty() ? "" : rendered + CAVEAT;
  }
}
