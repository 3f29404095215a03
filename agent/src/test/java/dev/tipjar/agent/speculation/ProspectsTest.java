package dev.tipjar.agent.speculation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.inference.speculation.SearchResult;
import org.junit.jupiter.api.Test;

class ProspectsTest {
  private final Prospects prospects = new Prospects();

  @Test
  void cheapHintsAreWaitedForWhileTheyGrow() {
    assertThat(prospects.areRising(new SearchResult(1, 0, 0, true))).isTrue();
    assertThat(prospects.areRising(new SearchResult(1, 48, 0.01, true))).isTrue();
    assertThat(prospects.areRising(new SearchResult(1, 192, 0.01, false))).isTrue();
    assertThat(prospects.areRising(new SearchResult(1, 200, 0.01, false))).isFalse();
    assertThat(prospects.areRising(new SearchResult(1, 800, 0.01, false))).isFalse();
  }

  @Test
  void dearHintsAreNotWaitedFor() {
    assertThat(prospects.areRising(new SearchResult(1, 48, 0.3, true))).isFalse();
  }

  @Test
  void findingNothingWithWarmClassesEndsTheWait() {
    assertThat(prospects.areRising(new SearchResult(1, 0, 0, false))).isFalse();
  }
}
