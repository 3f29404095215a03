package dev.tipjar.demo.bench.suite;

import dev.tipjar.demo.bench.model.Device;
import dev.tipjar.demo.bench.model.Goal;
import dev.tipjar.demo.bench.model.Program;
import dev.tipjar.demo.bench.model.Variant;
import dev.tipjar.demo.bench.model.Workload;
import java.util.List;

/** A job that has run before, and whose reads nothing but that run can foretell. */
final class ProfileSuite {
  private ProfileSuite() {}

  static Suite at(Scale scale) {
    Program chase = Programs.chase(scale.of(4500));
    String profile = "profile=" + Variant.PROFILE;
    return new Suite(
        "profile",
        "a repeat run with the profile of an earlier one",
        List.of(
            Workload.of("profile-nas", Device.NAS, scale.ledger(), chase, profile)
                .aimingWithoutBulk(10, Goal.stallRemoved(90), Goal.bytesRatio(1.1))));
  }
}
