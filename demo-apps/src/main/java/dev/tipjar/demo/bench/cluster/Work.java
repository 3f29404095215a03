package dev.tipjar.demo.bench.cluster;

import dev.tipjar.Hints;
import dev.tipjar.demo.apps.Ledger;
import dev.tipjar.demo.apps.hinted.PlannedSampleSum;
import dev.tipjar.demo.apps.scan.RepeatedChecksum;
import dev.tipjar.demo.apps.scan.StridedSum;
import dev.tipjar.demo.bench.model.Command;
import dev.tipjar.demo.bench.model.Device;
import dev.tipjar.demo.data.Dataset;
import dev.tipjar.demo.data.FlatFiles;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The jobs of the cluster's benchmark, each sized to over 20 s on the local disk alone. */
public enum Work {
  /** Disclosed reads of random records. */
  RANDOM,
  /** Every 37th record, with no hints. */
  STRIDES,
  /** Passes over a file four times the size of the local cache, with no hints. */
  SCANS,
  /** {@link #RANDOM}, with a node killed halfway. */
  KILL,
  /** {@link #RANDOM}, where the nodes have copies that must first be proved. */
  REPLICAS;

  static final Device DISK = Device.DISK.with("seek_us=8000");

  private static final String LEDGER = Command.DATA + "/ledger.bin";
  private static final int READS = 3000;
  private static final int STRIDE = 37;
  private static final int PASSES = 16;

  /** The jobs with these names, or throws {@link IllegalArgumentException}. */
  public static List<Work> select(List<String> names) {
    return names.isEmpty()
        ? List.of(RANDOM, STRIDES, SCANS, KILL)
        : names.stream()
            .map(Work::named)
            .flatMap(
                work ->
                    work == KILL || work == REPLICAS ? Stream.of(RANDOM, work) : Stream.of(work))
            .distinct()
            .sorted()
            .toList();
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The numbers of nodes that it is run with. Those that are compared with RANDOM omit 0. */
  List<Integer> nodeCounts() {
    return switch (this) {
      case RANDOM, STRIDES -> List.of(0, 1, 2, 3, Nodes.MOST);
      case SCANS -> List.of(0, Nodes.MOST);
      case KILL, REPLICAS -> List.of(Nodes.MOST);
    };
  }

  /** Otherwise the page cache of this one large machine would hold the whole of a scan. */
  Device device() {
    return this == SCANS ? DISK.with("nocache") : DISK;
  }

  Dataset data(double scale) {
    return FlatFiles.ledger(records(scale));
  }

  long fileBytes(double scale) {
    return (long) records(scale) * Ledger.RECORD_BYTES;
  }

  Command command(double scale) {
    int reads = (int) Math.round(READS * scale);
    return switch (this) {
      case STRIDES -> Command.java(StridedSum.class, LEDGER, reads, STRIDE);
      case SCANS -> Command.java(RepeatedChecksum.class, LEDGER, PASSES);
      default -> Command.java(PlannedSampleSum.class, LEDGER, reads).using(Hints.class);
    };
  }

  List<String> agentOptions(double scale) {
    return this == SCANS ? List.of("cache=" + fileBytes(scale) / 4) : List.of();
  }

  private int records(double scale) {
    return (int) Math.round((this == SCANS ? 32_768 : 131_072) * scale);
  }

  private static Work named(String name) {
    return Arrays.stream(values())
        .filter(work -> work.label().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "--cluster has no work '"
                        + name
                        + "'; choose from "
                        + Arrays.stream(values()).map(Work::label).toList()));
  }
}
