package dev.tipjar.agent.disclosure;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class GuardedPlanTest {

  private final RecordingHost host = new RecordingHost();
  private final GuardedPlan plan = GuardedPlan.open(host);

  @Test
  void dropsSenselessHints() {
    plan.accept(null, new long[0]);
    plan.accept("a", new long[] {-1, 1});
    plan.accept("a", new long[] {0, 0});
    plan.accept("a", new long[] {0, 1});

    assertThat(host.events).containsExactly("1: a 0+1");
  }

  @Test
  void closesOnceAndTakesNothingAfterwards() {
    plan.run();
    plan.run();
    plan.accept("a", new long[0]);

    assertThat(host.events).containsExactly("1 closed");
  }
}
