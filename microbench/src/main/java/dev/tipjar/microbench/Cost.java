package dev.tipjar.microbench;

import java.util.Locale;
import java.util.Objects;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.util.ListStatistics;

/** The time and allocation of one case in one kind of JVM: medians over all forks' iterations. */
final class Cost {
  private final ListStatistics nanos = new ListStatistics();
  private final ListStatistics allocatedBytes = new ListStatistics();

  void add(RunResult fork) {
    for (IterationResult iteration : fork.getAggregatedResult().getIterationResults()) {
      nanos.addValue(iteration.getPrimaryResult().getScore());
      allocatedBytes.addValue(
          Objects.requireNonNull(iteration.getSecondaryResults().get("gc.alloc.rate.norm"))
              .getScore());
    }
  }

  double nanos() {
    return nanos.getPercentile(50);
  }

  String format() {
    return String.format(Locale.ROOT, "%.1f ns, %.0f B", nanos(), allocatedBytes.getPercentile(50));
  }
}
