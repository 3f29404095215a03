package dev.tipjar.demo.bench.model;

import dev.tipjar.demo.data.Dataset;
import java.util.List;
import java.util.stream.Stream;

/**
 * A job, the ways to run it, and what they should achieve. All its variants must print the same.
 *
 * @param runs how often each variant is run unless the user says otherwise
 * @param minimumSeconds how long the run without an agent must take for the goals to count
 * @param needsStartUp whether a goal allows for the agent's start-up, which must then be measured
 */
public record Workload(
    String name,
    Device device,
    Dataset data,
    List<Variant> variants,
    List<Goal> goals,
    int runs,
    int minimumSeconds,
    boolean needsStartUp) {

  /** The usual comparison: one command warm, cold, and cold under the agent, three times each. */
  public static Workload of(
      String name, Device device, Dataset data, Command command, String... agentOptions) {
    return of(
        name,
        device,
        data,
        List.of(
            Variant.warm(command),
            Variant.plain(Variant.NO_AGENT, command),
            Variant.tipjar(Variant.TIPJAR, command, agentOptions)));
  }

  public static Workload of(String name, Device device, Dataset data, List<Variant> variants) {
    return new Workload(name, device, data, variants, List.of(), 3, 0, false);
  }

  public Workload beside(Variant peer) {
    List<Variant> all = Stream.concat(variants.stream(), Stream.of(peer)).toList();
    return new Workload(name, device, data, all, goals, runs, minimumSeconds, needsStartUp);
  }

  public Workload withoutTipjar() {
    List<Variant> rest = variants.stream().filter(variant -> !variant.usesTipjar()).toList();
    return new Workload(name, device, data, rest, goals, runs, minimumSeconds, needsStartUp);
  }

  /** Sets the goals, which count when the run without an agent takes at least {@code seconds}. */
  public Workload aiming(int seconds, Goal... targets) {
    return new Workload(
        name, device, data, variants, List.of(targets), runs, seconds, needsStartUp);
  }

  public Workload repeated(int times) {
    return new Workload(name, device, data, variants, goals, times, minimumSeconds, needsStartUp);
  }

  public Workload allowingForStartUp() {
    return new Workload(name, device, data, variants, goals, runs, minimumSeconds, true);
  }
}
