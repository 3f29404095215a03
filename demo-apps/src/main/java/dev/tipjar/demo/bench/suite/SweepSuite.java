package dev.tipjar.demo.bench.suite;

import dev.tipjar.demo.bench.model.Device;
import dev.tipjar.demo.bench.model.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/**
 * The TIP paper's six kinds of program on 1, 2, 4 and 10 disks. There are 216 cold runs, so each is
 * sized to about two seconds without the agent.
 */
public final class SweepSuite {
  public static final String NAME = "sweep";

  private static final List<Integer> DISKS = List.of(1, 2, 4, 10);

  private SweepSuite() {}

  /** Returns the name of the program that a workload of this suite runs. */
  public static String programOf(Workload workload) {
    return workload.name().split("-", -1)[1];
  }

  static Suite at(Scale scale) {
    List<Workload> workloads = new ArrayList<>();
    workloads.addAll(onEachArray(TipProgram.text(scale.of(320)), Device::arrayOf));
    workloads.addAll(onEachArray(TipProgram.slices(scale, 224, 2), Device::arrayOf));
    workloads.addAll(
        onEachArray(
            TipProgram.solver(scale.of(5)),
            disks -> Device.arrayOf(disks).with("nocache"),
            TipProgram.PAPER_CACHE));
    workloads.addAll(
        onEachArray(TipProgram.join(scale.of(490), scale.of(20_000)), Device::arrayOf));
    workloads.addAll(onEachArray(TipProgram.linker(scale.of(52)), Device::arrayOf));
    workloads.addAll(
        onEachArray(
            TipProgram.speech(Math.max(5000, scale.of(10_000)), scale.of(25)), Device::arrayOf));
    return new Suite(NAME, "TIP's six kinds of program on 1 to 10 disks", workloads);
  }

  private static List<Workload> onEachArray(
      TipProgram program, IntFunction<Device> array, String... agentOptions) {
    return DISKS.stream()
        .map(n -> program.on(NAME + "-" + program.name() + "-" + n, array.apply(n), agentOptions))
        .toList();
  }
}
