package dev.tipjar.demo.bench.suite;

import dev.tipjar.Hints;
import dev.tipjar.demo.apps.hinted.DisclosedSampleSum;
import dev.tipjar.demo.apps.hinted.DisclosedVerifyFiles;
import dev.tipjar.demo.apps.hinted.PlannedSampleSum;
import dev.tipjar.demo.apps.hinted.TwoThreads;
import dev.tipjar.demo.apps.hinted.WrongHints;
import dev.tipjar.demo.apps.lookup.ParallelSampleSum;
import dev.tipjar.demo.apps.lookup.ParallelVerifyFiles;
import dev.tipjar.demo.apps.tip.Solver;
import dev.tipjar.demo.bench.model.Command;
import dev.tipjar.demo.bench.model.Device;
import dev.tipjar.demo.bench.model.Goal;
import dev.tipjar.demo.bench.model.Program;
import dev.tipjar.demo.bench.model.Result;
import dev.tipjar.demo.bench.model.Unit;
import dev.tipjar.demo.bench.model.Variant;
import dev.tipjar.demo.bench.model.Workload;
import dev.tipjar.demo.data.Dataset;
import dev.tipjar.demo.data.Trees;
import java.util.List;

/** Programs that say what they will read. */
final class DisclosureSuite {

  private static final String HINTS_API = "Hints.open";
  private static final int PASSES = 60;
  private static final int MOST_BLOCKS_FETCHED = 40_000;

  private DisclosureSuite() {}

  static Suite at(Scale scale) {
    Dataset ledger = scale.ledger();
    Dataset tree = Trees.smallFiles(scale.of(4400));
    Program verify =
        Program.of(DisclosedVerifyFiles.class, ParallelVerifyFiles.class, "{}/manifest.txt")
            .using(Hints.class);
    Program wrong =
        Program.withoutRewrite(hinting(WrongHints.class, "{}/ledger.bin", scale.of(4900)));
    return new Suite(
        "disclosure",
        "programs that disclose their reads",
        List.of(
            randomReads(ledger, scale.of(4900)),
            TipProgram.text(scale.of(4300))
                .on("text-array", Device.ARRAY)
                .aiming(20, Goal.timeSaved(83)),
            TipProgram.slices(scale, 480, 6)
                .on("slices-array", Device.ARRAY)
                .aiming(20, Goal.timeSaved(83)),
            Workload.of("disclosed-files-nas", Device.NAS, tree, verify)
                .aiming(20, Goal.stallRemoved(85)),
            repeatedScan(scale.of(PASSES)),
            Workload.of("wrong-hints-array", Device.ARRAY, ledger, wrong)
                .aiming(20, Goal.slowerThan(Variant.NO_AGENT, 5), Goal.bytesRatio(1.2)),
            twoThreads(ledger, scale.of(5000), scale.of(1000))));
  }

  private static Command hinting(Class<?> main, Object... arguments) {
    return Command.java(main, arguments).using(Hints.class);
  }

  /** A goal needs the rewrite, so it runs even when the peers do not. */
  private static Workload randomReads(Dataset ledger, int count) {
    Command annotated = hinting(DisclosedSampleSum.class, "{}/ledger.bin", count);
    Command planned = hinting(PlannedSampleSum.class, "{}/ledger.bin", count);
    Command parallel = Command.java(ParallelSampleSum.class, "{}/ledger.bin", count);
    Goal withoutWeaving =
        Goal.report(
            HINTS_API + " slower than " + Variant.REWRITE,
            Unit.PERCENT,
            result -> result.seconds(HINTS_API) / result.seconds(Variant.REWRITE) - 1);
    return Workload.of("disclosed-array", Device.ARRAY, ledger, Program.withoutRewrite(annotated))
        .beside(Variant.tipjar(HINTS_API, planned))
        .beside(Variant.plain(Variant.REWRITE, parallel))
        .aiming(20, Goal.stallRemoved(85), Goal.slowerThan(Variant.REWRITE, 10), withoutWeaving);
  }

  /**
   * The device keeps no pages, or the kernel would hold the whole matrix and hide the policy. The
   * passes are fixed, so it is the transfer rate that brings the run to its length.
   */
  private static Workload repeatedScan(int passes) {
    int firstPass = TipProgram.MATRIX_BLOCKS;
    double limit = firstPass + (MOST_BLOCKS_FETCHED - firstPass) * (passes - 1.0) / (PASSES - 1);
    return TipProgram.solver(passes)
        .on("passes-disk", Device.DISK.with("nocache,mb_per_s=70"), TipProgram.PAPER_CACHE)
        .aiming(
            20,
            blocksFetched(Variant.TIPJAR).atMost(limit),
            blocksFetched(Variant.INFERENCE),
            blocksFetched(Variant.NO_AGENT));
  }

  private static Goal blocksFetched(String label) {
    return Goal.report(
        "blocks fetched, " + label, Unit.COUNT, result -> result.bytes(label) / Solver.ROW_BYTES);
  }

  private static Workload twoThreads(Dataset ledger, int count, int hops) {
    Program both =
        Program.rewritten(
            hinting(TwoThreads.class, "hints", "{}/ledger.bin", count, hops),
            hinting(TwoThreads.class, "threads", "{}/ledger.bin", count, hops));
    Goal total = Goal.report("speed-up of the whole", Unit.RATIO, Result::speedUp);
    Goal loss =
        Goal.report(
            "non-hinting thread slower by",
            Unit.PERCENT,
            result ->
                result.median(Variant.TIPJAR, TwoThreads.CHASER_SECONDS)
                        / result.median(Variant.NO_AGENT, TwoThreads.CHASER_SECONDS)
                    - 1);
    return Workload.of("two-threads-array", Device.ARRAY, ledger, both, "cache=12m")
        .aiming(20, total.atLeast(1.01), loss);
  }
}
