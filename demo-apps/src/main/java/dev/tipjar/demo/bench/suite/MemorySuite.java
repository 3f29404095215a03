package dev.tipjar.demo.bench.suite;

import dev.tipjar.demo.apps.scan.FileChecksum;
import dev.tipjar.demo.apps.scan.TreeChecksum;
import dev.tipjar.demo.bench.model.Command;
import dev.tipjar.demo.bench.model.Device;
import dev.tipjar.demo.bench.model.Goal;
import dev.tipjar.demo.bench.model.Unit;
import dev.tipjar.demo.bench.model.Variant;
import dev.tipjar.demo.bench.model.Workload;
import dev.tipjar.demo.bench.probe.MemoryProbe;
import dev.tipjar.demo.data.Dataset;
import dev.tipjar.demo.data.FlatFiles;
import dev.tipjar.demo.data.Trees;
import java.util.List;

/** The memory that the agent adds to a program's own, which the warm run shows. */
final class MemorySuite {
  private static final int MEBIBYTE = 1 << 20;
  private static final String CACHE = "cache=64m";

  private MemorySuite() {}

  static Suite at(Scale scale) {
    Command checksum = Command.java(FileChecksum.class, "{}/image.bin");
    Command walk = Command.java(TreeChecksum.class, "{}/tree");
    Command lookups = Programs.lookups(scale.of(3000)).original();
    Device quickNas = Device.NAS.with("rtt_us=1000,meta_us=0");
    return new Suite(
        "memory",
        "memory added to the program's own, with " + CACHE,
        List.of(
            row(
                "memory-large-file",
                Device.NAS,
                FlatFiles.diskImage(scale.of(2048)),
                checksum,
                32,
                CACHE),
            row("memory-many-files", quickNas, Trees.tinyFiles(scale.of(100_000)), walk, 32, CACHE),
            row(
                "memory-speculation",
                Device.NAS,
                SpeculationSuite.customers(scale),
                lookups,
                64,
                CACHE,
                "bulk=off")));
  }

  private static Workload row(
      String name,
      Device device,
      Dataset data,
      Command program,
      int heapMebibytes,
      String... options) {
    // A small young generation keeps garbage from passing for resident memory, and full
    // compaction keeps it from passing for live heap.
    Command probed =
        program.inside(MemoryProbe.class, "-XX:+UseSerialGC", "-Xmn8m", "-XX:MarkSweepDeadRatio=0");
    List<Variant> variants =
        List.of(Variant.warm(probed), Variant.tipjar(Variant.TIPJAR, probed, options));
    return Workload.of(name, device, data, variants)
        .repeated(1)
        .aiming(
            0,
            added("peak live heap added", MemoryProbe.HEAP_BYTES).atMost(heapMebibytes * MEBIBYTE),
            added("peak resident memory added, cache included", MemoryProbe.RESIDENT_BYTES));
  }

  private static Goal added(String measure, String figure) {
    return Goal.report(
        measure,
        Unit.MEBIBYTES,
        result -> result.median(Variant.TIPJAR, figure) - result.median(Variant.WARM, figure));
  }
}
