package dev.tipjar.demo.bench.model;

import dev.tipjar.demo.data.Dataset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A job, the ways to run it, and what they should achieve. All its variants must print the same.
 *
 * @param peers what else a user could do; they run only once added to the variants
 * @param runs how often each variant is run unless the user says otherwise
 * @param minimumSeconds how long the run without an agent must take for the goals to count
 * @param needsStartUp whether a goal allows for the agent's start-up, which must then be measured
 */
public record Workload(
    String name,
    Device device,
    Dataset data,
    List<Variant> variants,
    List<Variant> peers,
    List<Goal> goals,
    int runs,
    int minimumSeconds,
    boolean needsStartUp) {

  /** The usual comparison: a program warm, cold, and cold under the agent, three times each. */
  public static Workload of(
      String name, Device device, Dataset data, Program program, String... agentOptions) {
    Command command = program.original();
    List<Variant> variants =
        List.of(
            Variant.warm(command),
            Variant.plain(Variant.NO_AGENT, command),
            Variant.tipjar(Variant.TIPJAR, command, agentOptions));
    List<Variant> peers =
        new ArrayList<>(List.of(Variant.readahead(command), Variant.vmtouch(command)));
    program.rewrite().ifPresent(rewrite -> peers.add(Variant.plain(Variant.REWRITE, rewrite)));
    return of(name, device, data, variants).withPeers(peers);
  }

  public static Workload of(String name, Device device, Dataset data, List<Variant> variants) {
    return new Workload(name, device, data, variants, List.of(), List.of(), 3, 0, false);
  }

  public Variant variant(String label) {
    return variants.stream().filter(each -> each.label().equals(label)).findFirst().orElseThrow();
  }

  public Workload beside(Variant another) {
    return withVariants(Stream.concat(variants.stream(), Stream.of(another)).toList());
  }

  public Workload withoutTipjar() {
    return withVariants(variants.stream().filter(variant -> !variant.usesTipjar()).toList());
  }

  public Workload withoutWarmRun() {
    return withVariants(variants.stream().filter(Variant::cold).toList());
  }

  public Workload withPeers(List<Variant> all) {
    return new Workload(
        name, device, data, variants, List.copyOf(all), goals, runs, minimumSeconds, needsStartUp);
  }

  /** Sets the goals, which count when the run without an agent takes at least {@code seconds}. */
  public Workload aiming(int seconds, Goal... targets) {
    return new Workload(
        name, device, data, variants, peers, List.of(targets), runs, seconds, needsStartUp);
  }

  /** As {@link #aiming}, for goals that are set for the agent with {@code bulk=off}. */
  public Workload aimingWithoutBulk(int seconds, Goal... targets) {
    Variant usual = variant(Variant.TIPJAR);
    String[] options =
        Stream.concat(usual.agentOptions().stream(), Stream.of(Variant.NO_BULK))
            .toArray(String[]::new);
    return beside(Variant.tipjar(Variant.NO_BULK, usual.command(), options))
        .aiming(
            seconds,
            Stream.of(targets).map(goal -> goal.judging(Variant.NO_BULK)).toArray(Goal[]::new));
  }

  public Workload repeated(int times) {
    return new Workload(
        name, device, data, variants, peers, goals, times, minimumSeconds, needsStartUp);
  }

  public Workload allowingForStartUp() {
    return new Workload(name, device, data, variants, peers, goals, runs, minimumSeconds, true);
  }

  private Workload withVariants(List<Variant> all) {
    return new Workload(name, device, data, all, peers, goals, runs, minimumSeconds, needsStartUp);
  }
}
