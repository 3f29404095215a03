package dev.tipjar.demo.bench.suite;

import static dev.tipjar.demo.bench.suite.Programs.strides;

import dev.tipjar.demo.apps.scan.LogSummary;
import dev.tipjar.demo.apps.scan.NewestFirst;
import dev.tipjar.demo.apps.scan.ParallelLogSummary;
import dev.tipjar.demo.apps.scan.ParallelTreeChecksum;
import dev.tipjar.demo.apps.scan.TreeChecksum;
import dev.tipjar.demo.bench.model.Command;
import dev.tipjar.demo.bench.model.Device;
import dev.tipjar.demo.bench.model.Goal;
import dev.tipjar.demo.bench.model.Program;
import dev.tipjar.demo.bench.model.Workload;
import dev.tipjar.demo.data.Dataset;
import dev.tipjar.demo.data.FlatFiles;
import dev.tipjar.demo.data.Trees;
import java.util.List;
import org.apache.commons.io.IOUtils;

/** Reads that follow from earlier ones: strides, streams and directory order. */
final class HistorySuite {
  private HistorySuite() {}

  static Suite at(Scale scale) {
    Dataset ledger = scale.ledger();
    Program newestFirst = log(NewestFirst.class, "backwards").using(IOUtils.class);
    Program lines = log(LogSummary.class, "forwards");
    Program walk = Program.of(TreeChecksum.class, ParallelTreeChecksum.class, "{}/tree");
    Program jar =
        Program.withoutRewrite(
            Command.tool("jar", "cfM", Command.OUTPUT_JAR, "-C", "{}/tree", "."));
    return new Suite(
        "history",
        "unmodified programs whose reads follow a pattern",
        List.of(
            row("stride-nas", Device.NAS, ledger, strides(scale.of(4600), "23"), 85),
            row("two-strides-nas", Device.NAS, ledger, strides(scale.of(4600), "9,37"), 85),
            row(
                "backwards-nas",
                Device.NAS,
                FlatFiles.accessLog(scale.of(530_000)),
                newestFirst,
                85),
            row("stride-array", Device.ARRAY, ledger, strides(scale.of(2440), "23"), 80),
            row("two-strides-array", Device.ARRAY, ledger, strides(scale.of(2440), "9,37"), 80),
            row("lines-object", Device.OBJECT, FlatFiles.accessLog(scale.of(130_000)), lines, 90),
            row("walk-nas", Device.NAS, Trees.smallFiles(scale.of(2150)), walk, 75),
            row("jar-nas", Device.NAS, Trees.smallFiles(scale.of(1900)), jar, 65)));
  }

  private static Program log(Class<?> main, String direction) {
    return Program.rewritten(
        Command.java(main, "{}/access.log"),
        Command.java(ParallelLogSummary.class, direction, "{}/access.log"));
  }

  private static Workload row(
      String name, Device device, Dataset data, Program program, int stallPercent) {
    return Workload.of(name, device, data, program)
        .aiming(10, Goal.stallRemoved(stallPercent), Goal.bytesRatio(1.3));
  }
}
