package dev.tipjar.demo.bench.measure;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.demo.apps.Hello;
import dev.tipjar.demo.bench.model.Command;
import dev.tipjar.demo.bench.model.Sample;
import dev.tipjar.demo.bench.model.Variant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RoundsTest {
  private static final Command HELLO = Command.java(Hello.class);
  private static final Variant PLAIN = Variant.plain(Variant.NO_AGENT, HELLO);
  private static final Sample SLOW = new Sample("", Map.of(Sample.SECONDS, 10.0));
  private static final Sample QUICK = new Sample("", Map.of(Sample.SECONDS, 1.0));

  @Test
  void onlySlowColdRunsWithoutTipjarAreSpared() {
    Rounds rounds = new Rounds(3, 1);

    assertThat(runsOf(rounds, PLAIN, SLOW)).isEqualTo(1);
    assertThat(runsOf(rounds, PLAIN, QUICK)).isEqualTo(3);
    assertThat(runsOf(rounds, PLAIN.warmed(), SLOW)).isEqualTo(3);
    assertThat(runsOf(rounds, Variant.tipjar(Variant.TIPJAR, HELLO), SLOW)).isEqualTo(3);
  }

  @Test
  void runThatWasStoppedIsNotRepeated() {
    Sample stopped = new Sample("", Map.of(Sample.SECONDS, 1.0, Sample.STOPPED, 1.0));

    assertThat(runsOf(new Rounds(3, 3), PLAIN, stopped)).isEqualTo(1);
  }

  private static int runsOf(Rounds rounds, Variant variant, Sample each) {
    List<Sample> known = new ArrayList<>();
    for (int round = 1; round <= rounds.runs(); round++) {
      if (rounds.includes(round, variant, known)) {
        known.add(each);
      }
    }
    return known.size();
  }
}
