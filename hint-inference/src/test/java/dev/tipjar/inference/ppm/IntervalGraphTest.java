package dev.tipjar.inference.ppm;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class IntervalGraphTest {
  private final IntervalGraph graph = new IntervalGraph(100);
  private final Context context = new Context();

  @Test
  void followsTheMostRecentEdgeNotTheCommonest() {
    learn(1, 2, 1, 2, 1, 2, 1, 9, 1);
    assertThat(graph.predict(context, 1)).isEqualTo(new Step(9, 1));
  }

  @Test
  void onlyAHigherOrderTellsRepeatedStepsApart() {
    learn(1, 1, 1, 7, 1, 1, 1, 7, 1, 1, 1);
    assertThat(graph.predict(context, 1)).isEqualTo(new Step(1, 1));
    assertThat(graph.predict(context, 2)).isEqualTo(new Step(1, 1));
    assertThat(graph.predict(context, 3)).isEqualTo(new Step(7, 1));
  }

  @Test
  void predictsNothingAfterAStepThatItHasNeverSeen() {
    learn(1, 2, 3);
    assertThat(graph.predict(context, 3)).isNull();
  }

  @Test
  void staysWithinItsBound() {
    learn(new Random(1).longs(10_000).toArray());
    assertThat(graph.nodes()).isEqualTo(100);
  }

  private void learn(long... intervals) {
    for (long interval : intervals) {
      graph.learn(context, new Step(interval, 1));
    }
  }
}
