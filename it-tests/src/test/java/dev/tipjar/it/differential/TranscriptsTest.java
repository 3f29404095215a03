package dev.tipjar.it.differential;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TranscriptsTest {
  private static final String WITHOUT =
      "seed 7 round 0: a -> 1\nseed 7 round 0: b -> 2\nseed 8 round 0: c -> 3\n";

  @Test
  void equalTranscriptsHaveNoDifference() {
    assertThat(Transcripts.differences(WITHOUT, WITHOUT)).isEmpty();
  }

  @Test
  void aDifferenceNamesItsSeedItsStepAndBothOutcomes() {
    assertThat(Transcripts.differences(WITHOUT, WITHOUT.replace("-> 2", "-> 9")))
        .singleElement()
        .asString()
        .contains(
            "seed 7 differs at step 2",
            "without: round 0: b -> 2",
            "with:    round 0: b -> 9",
            "a -> 1");
  }

  @Test
  void aMissingTranscriptIsADifference() {
    assertThat(Transcripts.differences(WITHOUT, ""))
        .hasSize(2)
        .allMatch(text -> text.contains("(the end)"));
  }
}
