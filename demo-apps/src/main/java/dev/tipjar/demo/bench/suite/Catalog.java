package dev.tipjar.demo.bench.suite;

import dev.tipjar.demo.bench.model.Program;
import dev.tipjar.demo.bench.model.Variant;
import dev.tipjar.demo.bench.model.Workload;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.commons.io.FilenameUtils;

/** All the suites at one scale, and the choice among them by name. */
public final class Catalog {
  public static final String DEMO = "demo";

  private final List<Suite> suites = new ArrayList<>();

  public Catalog(double scaleFactor) {
    Scale scale = new Scale(scaleFactor);
    suites.add(demo(scale));
    suites.addAll(benchmarks(scale));
  }

  /** The trivial program, whose variants give the cost of starting the agent. */
  public static Workload startUp() {
    return OverheadSuite.startUp();
  }

  public List<Suite> suites() {
    return List.copyOf(suites);
  }

  /**
   * Returns the suites cut down to what the names ask for. A name is a suite's, a workload's, or a
   * pattern in which {@code *} matches anything; {@code all} is every suite but the demo and the
   * mounts, which need more of the machine.
   */
  public List<Suite> select(List<String> names) {
    Set<String> unused = new LinkedHashSet<>(names);
    List<Suite> chosen = new ArrayList<>();
    for (Suite suite : suites) {
      List<Workload> workloads = new ArrayList<>();
      for (Workload workload : suite.workloads()) {
        List<String> matching = names.stream().filter(n -> selects(n, suite, workload)).toList();
        if (!matching.isEmpty()) {
          workloads.add(workload);
          matching.forEach(unused::remove);
        }
      }
      if (!workloads.isEmpty()) {
        chosen.add(new Suite(suite.name(), suite.description(), workloads));
      }
    }
    if (!unused.isEmpty()) {
      throw new IllegalArgumentException(
          "no suite or workload is called '" + String.join("', '", unused) + "'; see --list");
    }
    return chosen;
  }

  private static boolean selects(String name, Suite suite, Workload workload) {
    if (name.equals(suite.name())) {
      return true;
    }
    if (name.equals("all") && suite.name().equals(MountSuite.NAME)) {
      return false;
    }
    // The demo's workloads are short copies of others, and go by the same names.
    return !suite.name().equals(DEMO)
        && (name.equals("all") || FilenameUtils.wildcardMatch(workload.name(), name));
  }

  private static List<Suite> benchmarks(Scale scale) {
    return List.of(
        HistorySuite.at(scale),
        DisclosureSuite.at(scale),
        SpeculationSuite.at(scale),
        ProfileSuite.at(scale),
        BulkSuite.at(scale),
        SweepSuite.at(scale),
        OverheadSuite.at(scale),
        WarmSuite.at(scale),
        LocalSuite.at(scale),
        MemorySuite.at(scale),
        MountSuite.at(scale));
  }

  /** Each takes about three and a half seconds without the agent. */
  private static Suite demo(Scale scale) {
    Scale third = scale.times(1.0 / 3);
    return new Suite(
        DEMO,
        "a tour of short runs with the agent's default options",
        List.of(
            forDemo("stride-nas", HistorySuite.at(third)),
            forDemo("lines-object", HistorySuite.at(third)),
            forDemo("jar-nas", HistorySuite.at(third)),
            forDemo("search-far", SpeculationSuite.at(third)),
            forDemo("zip-open-nas", SpeculationSuite.at(third)),
            forDemo("disclosed-array", DisclosureSuite.at(third.times(0.5)))));
  }

  /** Strips a workload of its options, further variants and targets. */
  private static Workload forDemo(String name, Suite suite) {
    Workload workload =
        suite.workloads().stream().filter(w -> w.name().equals(name)).findFirst().orElseThrow();
    Program program = Program.withoutRewrite(workload.variant(Variant.NO_AGENT).command());
    return Workload.of(name, workload.device(), workload.data(), program)
        .withPeers(workload.peers());
  }
}
