package dev.tipjar.demo.bench.suite;

import dev.tipjar.demo.bench.model.Device;
import dev.tipjar.demo.bench.model.Program;
import dev.tipjar.demo.bench.model.Workload;
import dev.tipjar.demo.data.Dataset;
import dev.tipjar.demo.data.FlatFiles;
import java.util.List;

/** The real disk. Its runs drop their data from memory, so no other suite shares that data. */
final class LocalSuite {
  private LocalSuite() {}

  static Suite at(Scale scale) {
    Dataset ring = FlatFiles.ring(Math.max(64, scale.of(262_144)));
    return new Suite(
        "local",
        "cold on the disk that holds the work directory",
        List.of(
            row("stride-local", ring, Programs.strides(scale.of(11_000), "23")),
            row("offsets-local", ring, Programs.offsets(scale.of(20_000))),
            row("chase-local", ring, Programs.chase(scale.of(20_000))),
            row("sequential-local", ring, Programs.sequential())));
  }

  private static Workload row(String name, Dataset data, Program program) {
    return Workload.of(name, Device.LOCAL_DISK, data, program).withoutWarmRun();
  }
}
