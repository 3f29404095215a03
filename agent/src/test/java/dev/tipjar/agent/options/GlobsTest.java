package dev.tipjar.agent.options;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GlobsTest {
  /** No locale can spell half a surrogate pair, just as LANG=C can spell no umlaut. */
  @ParameterizedTest
  @ValueSource(chars = {' ', '\n', '\r', 0x85, 0x2028, 0xF6, 0xFFFD, 0xD800})
  void noLetterInANameGetsItPastAGlob(char letter) {
    Globs globs = Globs.parse("/mnt/live;*.log");

    assertThat(globs.matches("/mnt/live/a" + letter + "b")).isTrue();
    assertThat(globs.matches("/a" + letter + "b/c.log")).isTrue();
    assertThat(globs.matches("/mnt/live" + letter)).isFalse();
  }
}
