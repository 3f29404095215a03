package dev.tipjar.inference.streams;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GuessSpaceTest {
  /** Example 1 of Varki et al.: seven streams among 17 random requests. */
  private static final long[] EXAMPLE = {
    1, 51, 99, 151, 89, 2, 3, 152, 999, 52, 4, 5, 251, 799, 53, 6, 351, 299, 199, 899, 7, 54, 699,
    599, 252, 499, 253, 3999, 352, 353, 451, 399, 8999, 7999, 6999, 254, 452, 8, 453, 501, 5999,
    4999, 502
  };

  @ParameterizedTest
  @CsvSource({"ALWAYS, 19", "ON_MISS, 12", "ON_HIT, 12"})
  void hitsAsThePaperPredictsForItsExample(Technique technique, int hits) {
    assertThat(EXAMPLE).hasSize(43);
    assertThat(hits(space(43), technique, EXAMPLE)).isEqualTo(hits);
  }

  @Test
  void growsUntilEveryStreamHasALineAndShrinksWhenTheyEnd() {
    GuessSpace<String> space = space(1);
    hits(space, Technique.ON_HIT, interleaved(20, 0, 10));
    assertThat(hits(space, Technique.ON_HIT, interleaved(20, 10, 110))).isEqualTo(2000);
    assertThat(space.size()).isBetween(20, 24);

    hits(space, Technique.ON_HIT, interleaved(2, 200, 5000));
    assertThat(space.size()).isBetween(2, 5);
  }

  @Test
  void randomRequestsDoNotGrowIt() {
    GuessSpace<String> space = space(4);
    hits(space, Technique.ALWAYS, LongStream.range(0, 2000).map(i -> i * 10).toArray());
    assertThat(space.size()).isEqualTo(1);
  }

  private static GuessSpace<String> space(int lines) {
    return new GuessSpace<>(lines, 1000, 100, (block, line) -> {});
  }

  private static long[] interleaved(int streams, int from, int to) {
    return LongStream.range((long) from * streams, (long) to * streams)
        .map(i -> i % streams * 1_000_000 + i / streams)
        .toArray();
  }

  private static int hits(GuessSpace<String> space, Technique technique, long[] requests) {
    int hits = 0;
    for (long block : requests) {
      boolean hit = space.request(block) != null;
      if (space.guessesAfter(technique, block, hit)) {
        space.guess(block + 1, "line");
      }
      space.read(block);
      hits += hit ? 1 : 0;
    }
    return hits;
  }
}
