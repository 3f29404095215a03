package dev.tipjar.demo.bench.suite;

import dev.tipjar.demo.bench.model.Device;
import dev.tipjar.demo.bench.model.Goal;
import dev.tipjar.demo.bench.model.Workload;
import dev.tipjar.demo.data.Dataset;
import dev.tipjar.demo.data.FlatFiles;
import java.util.List;

/** Where loading a whole file is at its best, and one case where it must not be tried. */
final class BulkSuite {
  private BulkSuite() {}

  static Suite at(Scale scale) {
    int records = scale.of(8192);
    Dataset ring = FlatFiles.ring(records);
    return new Suite(
        "bulk",
        "files that are read nearly whole, or hardly at all",
        List.of(
            // Three draws for each record reach 95% of them.
            Workload.of("dense-nas", Device.NAS, ring, Programs.offsets(3 * records)),
            Workload.of("dense-chase-nas", Device.NAS, ring, Programs.chase(records)),
            Workload.of("sequential-nas", Device.NAS, scale.ledger(), Programs.sequential()),
            Workload.of(
                    "few-reads-nas", Device.NAS, scale.ledger(), Programs.hashWalk(scale.of(50)))
                .aiming(0, Goal.bytesRatio(1.5))));
  }
}
