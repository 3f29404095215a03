package dev.tipjar.cli.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class StatusViewTest {
  private final StatusView view = new StatusView(7);

  @Test
  void aLaterViewShowsRatesSinceTheOneBefore() {
    String first = view.next(List.of(bean("Cache", "", Map.of("Reads", 100L, "Misses", 100L))), 0);
    Bean later = bean("Cache", "", Map.of("Reads", 300L, "Misses", 100L, "Hits", 200L));

    assertThat(first).contains("100: 0% hit, 0% late, 100% missed").doesNotContain("/s");
    assertThat(view.next(List.of(later), 2_000_000_000L))
        .contains("300: 67% hit", "100 reads/s: 100% hit, 0% late, 0% missed");
  }

  @Test
  void beansAndCountersThatItHasNeverHeardOfAreShownInTheirUnits() {
    List<Bean> beans =
        List.of(
            bean("Cache", "", Map.of("ZippedBytes", 2048L)),
            bean("Tape", "", Map.of("RewindNanos", 1_500_000L)),
            bean("Robot", "arm\033[2J", Map.of("Moves", 1234L)));

    assertThat(view.next(beans, 0))
        .contains("zipped 2 KiB", "rewind time 1.5 ms")
        .containsPattern("Robot +moves\narm\\?\\[2J +1,234\n");
  }

  private static Bean bean(String type, String name, Map<String, Object> values) {
    return new Bean(type, name, values, Map.of());
  }
}
