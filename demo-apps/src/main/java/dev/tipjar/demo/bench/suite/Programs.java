package dev.tipjar.demo.bench.suite;

import dev.tipjar.demo.apps.chase.HashWalk;
import dev.tipjar.demo.apps.chase.PointerChase;
import dev.tipjar.demo.apps.lookup.CustomerLookups;
import dev.tipjar.demo.apps.lookup.KeySearch;
import dev.tipjar.demo.apps.lookup.ParallelCustomerLookups;
import dev.tipjar.demo.apps.lookup.ParallelKeySearch;
import dev.tipjar.demo.apps.lookup.ParallelSampleSum;
import dev.tipjar.demo.apps.lookup.SampleSum;
import dev.tipjar.demo.apps.scan.FileChecksum;
import dev.tipjar.demo.apps.scan.ParallelFileChecksum;
import dev.tipjar.demo.apps.scan.ParallelStridedSum;
import dev.tipjar.demo.apps.scan.StridedSum;
import dev.tipjar.demo.bench.model.Command;
import dev.tipjar.demo.bench.model.Program;
import org.h2.Driver;

/** The programs that several suites run. */
final class Programs {
  private static final String LEDGER = "{}/ledger.bin";

  private Programs() {}

  static Program strides(int count, String strides) {
    return Program.of(StridedSum.class, ParallelStridedSum.class, LEDGER, count, strides);
  }

  static Program offsets(int count) {
    return Program.of(SampleSum.class, ParallelSampleSum.class, LEDGER, count);
  }

  static Program sequential() {
    return Program.of(FileChecksum.class, ParallelFileChecksum.class, LEDGER);
  }

  static Program search(int keys) {
    return Program.of(
        KeySearch.class, ParallelKeySearch.class, "{}/table.bin", "{}/keys.txt", keys);
  }

  static Program lookups(int count) {
    return Program.of(
            CustomerLookups.class, ParallelCustomerLookups.class, "{}/shop", "{}/ids.txt", count)
        .using(Driver.class);
  }

  static Program chase(int hops) {
    return Program.withoutRewrite(Command.java(PointerChase.class, LEDGER, hops));
  }

  static Program hashWalk(int steps) {
    return Program.withoutRewrite(Command.java(HashWalk.class, LEDGER, steps));
  }
}
