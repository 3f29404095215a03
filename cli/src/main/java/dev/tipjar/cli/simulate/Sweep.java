package dev.tipjar.cli.simulate;

import dev.tipjar.cli.common.CommandException;
import dev.tipjar.cli.simulate.replay.Policy;
import dev.tipjar.cli.simulate.replay.Setup;
import dev.tipjar.inference.ppm.Context;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import picocli.CommandLine.Option;

/** The options that say what is simulated. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class Sweep {
  private static final String ALL = "all";
  private static final int MAX_BLOCKS = 1 << 28;
  private static final int MAX_FETCH_TIME = 1_000_000;
  private static final int MAX_DISKS = 1024;

  @Option(
      names = "--policy",
      split = ",",
      paramLabel = "NAME",
      defaultValue = ALL,
      completionCandidates = Names.class,
      description = "${COMPLETION-CANDIDATES}, or all, which is the default.")
  private List<String> policies;

  @Option(
      names = "--blocks",
      split = ",",
      paramLabel = "N",
      defaultValue = "1024",
      description = "The size of the cache. Default: ${DEFAULT-VALUE}.")
  private Set<Integer> blocks;

  @Option(
      names = "--fetch-time",
      split = ",",
      paramLabel = "N",
      defaultValue = "10",
      description = "The time that a disk takes for one block. Default: ${DEFAULT-VALUE}.")
  private Set<Integer> fetchTimes;

  @Option(
      names = "--disks",
      split = ",",
      paramLabel = "N",
      defaultValue = "1",
      description = "The disks that blocks are striped over. Default: ${DEFAULT-VALUE}.")
  private Set<Integer> disks;

  @Option(
      names = "--ppm-order",
      paramLabel = "N",
      defaultValue = "3",
      description = "The highest order of IS_PPM's graphs. Default: ${DEFAULT-VALUE}.")
  private int ppmOrder;

  @Option(
      names = "--preload",
      paramLabel = "N",
      description = "Start with the trace's first N different blocks in the cache, not with none.")
  private int preload;

  /** The names of the policies, for the help text. */
  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Arrays.stream(Policy.values()).map(Policy::key).iterator();
    }
  }

  /** Every combination of the values. */
  List<Setup> setups() {
    check("--blocks", blocks, 1, MAX_BLOCKS);
    check("--fetch-time", fetchTimes, 1, MAX_FETCH_TIME);
    check("--disks", disks, 1, MAX_DISKS);
    check("--ppm-order", Set.of(ppmOrder), 1, Context.MAX_ORDER);
    List<Setup> setups = new ArrayList<>();
    for (int size : blocks) {
      check("--preload", Set.of(preload), 0, size);
      for (int fetchTime : fetchTimes) {
        for (int count : disks) {
          for (Policy policy : chosenPolicies()) {
            setups.add(new Setup(policy, size, fetchTime, count, ppmOrder, preload));
          }
        }
      }
    }
    return setups;
  }

  /** The one setting that has several values. */
  Chart.Axis axis() {
    List<Chart.Axis> varied = new ArrayList<>();
    if (blocks.size() > 1) {
      varied.add(new Chart.Axis("Cache size, in blocks", Setup::blocks));
    }
    if (fetchTimes.size() > 1) {
      varied.add(new Chart.Axis("Fetch time, in references", Setup::fetchTime));
    }
    if (disks.size() > 1) {
      varied.add(new Chart.Axis("Disks", Setup::disks));
    }
    if (varied.size() != 1) {
      throw refusal(
          "--chart needs several values for exactly one of --blocks, --fetch-time and --disks");
    }
    return varied.get(0);
  }

  static CommandException refusal(String message) {
    return new CommandException(CommandException.BAD_INPUT, message);
  }

  private Set<Policy> chosenPolicies() {
    Set<Policy> chosen = new LinkedHashSet<>();
    for (String given : policies.isEmpty() ? List.of("") : policies) {
      String name = given.strip().toLowerCase(Locale.ROOT).replace('_', '-');
      List<Policy> named =
          Arrays.stream(Policy.values())
              .filter(policy -> name.equals(ALL) || name.equals(policy.key()))
              .toList();
      if (named.isEmpty()) {
        throw refusal(
            "there is no policy '" + given + "'; there are " + String.join(", ", new Names()));
      }
      chosen.addAll(named);
    }
    return chosen;
  }

  private static void check(String option, Set<Integer> values, int least, int most) {
    if (values.isEmpty()) {
      throw refusal(option + " needs a value");
    }
    for (int value : values) {
      if (value < least || value > most) {
        throw refusal(option + " must be from " + least + " to " + most + ", not " + value);
      }
    }
  }
}
