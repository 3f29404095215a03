package dev.tipjar.demo.bench.suite;

import dev.tipjar.demo.data.Dataset;
import dev.tipjar.demo.data.FlatFiles;

/** Shrinks or grows data and work together, so that the pattern of reads keeps its shape. */
record Scale(double factor) {
  int of(int count) {
    return (int) Math.max(1, Math.round(count * factor));
  }

  Scale times(double more) {
    return new Scale(factor * more);
  }

  /** The ledger that all record-reading workloads share: 500 MiB at full scale. */
  Dataset ledger() {
    return FlatFiles.ledger(Math.max(64, of(131_072)));
  }
}
