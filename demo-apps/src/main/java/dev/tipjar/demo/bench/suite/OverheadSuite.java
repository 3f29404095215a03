package dev.tipjar.demo.bench.suite;

import dev.tipjar.demo.apps.Hello;
import dev.tipjar.demo.bench.model.Command;
import dev.tipjar.demo.bench.model.Device;
import dev.tipjar.demo.bench.model.Goal;
import dev.tipjar.demo.bench.model.Program;
import dev.tipjar.demo.bench.model.Result;
import dev.tipjar.demo.bench.model.Unit;
import dev.tipjar.demo.bench.model.Variant;
import dev.tipjar.demo.bench.model.Workload;
import dev.tipjar.demo.data.Dataset;
import java.util.List;

/** What the agent costs where it has nothing to offer. */
final class OverheadSuite {
  private static final String EMPTY_AGENT = "empty agent";

  private OverheadSuite() {}

  static Suite at(Scale scale) {
    return new Suite(
        "overhead", "the cost where nothing can be won", List.of(startUp(), unpredictable(scale)));
  }

  static Workload startUp() {
    Command hello = Command.java(Hello.class);
    List<Variant> variants =
        List.of(
            Variant.plain(Variant.NO_AGENT, hello).warmed(),
            new Variant(
                EMPTY_AGENT, hello, Variant.Agent.EMPTY, List.of(), false, Variant.Aid.NONE),
            Variant.tipjar(Variant.TIPJAR, hello).warmed());
    Goal againstEmpty =
        Goal.report(
            "time, against an empty agent",
            Unit.RATIO,
            result -> result.seconds(Variant.TIPJAR) / result.seconds(EMPTY_AGENT));
    return Workload.of("start-up", Device.LOCAL, Dataset.EMPTY, variants)
        .repeated(11)
        .aiming(0, againstEmpty.atMost(1.35));
  }

  private static Workload unpredictable(Scale scale) {
    Program walk = Programs.hashWalk(scale.of(4600));
    Goal slowdown =
        Goal.report(
            "slower than no agent, less start-up",
            Unit.PERCENT,
            result ->
                (result.seconds(Variant.TIPJAR) - result.startUpSeconds())
                        / result.seconds(Variant.NO_AGENT)
                    - 1);
    Goal allowance = Goal.report("start-up allowed for", Unit.SECONDS, Result::startUpSeconds);
    return Workload.of("unpredictable-nas", Device.NAS, scale.ledger(), walk)
        .allowingForStartUp()
        .aimingWithoutBulk(10, slowdown.atMost(0.03), allowance);
  }
}
