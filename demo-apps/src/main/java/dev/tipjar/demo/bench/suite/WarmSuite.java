package dev.tipjar.demo.bench.suite;

import static dev.tipjar.demo.apps.steady.SteadyState.ALLOCATED_BYTES_PER_READ;
import static dev.tipjar.demo.apps.steady.SteadyState.NANOS_PER_READ;
import static dev.tipjar.demo.apps.steady.SteadyState.RELATIVE_TIME;

import dev.tipjar.demo.apps.steady.PageReads;
import dev.tipjar.demo.apps.steady.UnbufferedLines;
import dev.tipjar.demo.bench.model.Command;
import dev.tipjar.demo.bench.model.Device;
import dev.tipjar.demo.bench.model.Goal;
import dev.tipjar.demo.bench.model.Ratios;
import dev.tipjar.demo.bench.model.Result;
import dev.tipjar.demo.bench.model.Sample;
import dev.tipjar.demo.bench.model.Unit;
import dev.tipjar.demo.bench.model.Variant;
import dev.tipjar.demo.bench.model.Workload;
import dev.tipjar.demo.data.Dataset;
import dev.tipjar.demo.data.FlatFiles;
import dev.tipjar.demo.data.Sources;
import java.util.List;
import java.util.function.Function;

/** Local data that is in memory. The differences are small, so there are many short rounds. */
final class WarmSuite {
  private static final double MOST_SLOWDOWN = 0.02;

  /** The smallest object has 16 bytes, so this is under one allocation in a hundred reads. */
  private static final double MOST_BYTES_ALLOCATED = 0.1;

  private WarmSuite() {}

  static Suite at(Scale scale) {
    return new Suite(
        "warm",
        "data in memory, on the local disk",
        List.of(pages("positional", scale), pages("seek", scale), javac(scale), lines(scale)));
  }

  /** The file fits the processor's cache, so that a read is as cheap as it can be. */
  private static Workload pages(String way, Scale scale) {
    Command reads = Command.java(PageReads.class, way, "{}/ledger.bin", scale.of(250));
    Function<Result, Ratios> ratios = result -> result.againstNoAgent(RELATIVE_TIME, 0);
    Goal allocation =
        Goal.report(
            "allocation added to a read",
            Unit.BYTES,
            result ->
                result.median(Variant.TIPJAR, ALLOCATED_BYTES_PER_READ)
                    - result.median(Variant.NO_AGENT, ALLOCATED_BYTES_PER_READ));
    return warm("warm-" + way, FlatFiles.ledger(256), reads)
        .repeated(51)
        .aiming(
            0,
            readTime(Variant.NO_AGENT),
            readTime(Variant.TIPJAR),
            slowdown("slower in steady state", ratios),
            error(ratios),
            allocation.atMost(MOST_BYTES_ALLOCATED));
  }

  private static Workload javac(Scale scale) {
    Command compile =
        Command.tool(
            "javac",
            "-d",
            Command.OUTPUT_DIRECTORY,
            "--module-source-path",
            "{}/src",
            "--module",
            Sources.MODULE);
    Function<Result, Ratios> ratios =
        result -> result.againstNoAgent(Sample.SECONDS, result.startUpSeconds());
    return warm("warm-javac", Sources.module(scale.of(200)), compile)
        .repeated(13)
        .allowingForStartUp()
        .aiming(
            0,
            slowdown("slower than no agent, less start-up", ratios),
            error(ratios),
            Goal.report("start-up allowed for", Unit.SECONDS, Result::startUpSeconds));
  }

  private static Workload lines(Scale scale) {
    Command lines = Command.java(UnbufferedLines.class, "{}/access.log", scale.of(1000));
    Goal speedUp =
        Goal.report(
            "speed-up in steady state",
            Unit.RATIO,
            result -> 1 / result.againstNoAgent(NANOS_PER_READ, 0).median());
    return warm("warm-readline", FlatFiles.accessLog(scale.of(10_000)), lines, "consistency=open")
        .repeated(5)
        .aiming(0, readTime(Variant.NO_AGENT), readTime(Variant.TIPJAR), speedUp.atLeast(15));
  }

  private static Workload warm(String name, Dataset data, Command command, String... options) {
    List<Variant> variants =
        List.of(
            Variant.plain(Variant.NO_AGENT, command).warmed(),
            Variant.tipjar(Variant.TIPJAR, command, options).warmed());
    return Workload.of(name, Device.LOCAL, data, variants);
  }

  private static Goal readTime(String label) {
    return Goal.report(
        "one read, " + label, Unit.NANOSECONDS, result -> result.median(label, NANOS_PER_READ));
  }

  private static Goal slowdown(String measure, Function<Result, Ratios> ratios) {
    return Goal.report(measure, Unit.PERCENT, result -> ratios.apply(result).median() - 1)
        .atMost(MOST_SLOWDOWN);
  }

  private static Goal error(Function<Result, Ratios> ratios) {
    return Goal.report(
        "its standard error", Unit.PERCENT, result -> ratios.apply(result).standardError());
  }
}
