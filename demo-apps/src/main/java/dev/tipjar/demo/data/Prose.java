package dev.tipjar.demo.data;

import java.util.Random;
import java.util.SplittableRandom;

/** Seeded text from a made-up vocabulary, in which a few words are common and most are rare. */
final class Prose {
  private static final String[] VOCABULARY = vocabulary();

  private final SplittableRandom random;

  Prose(long seed) {
    random = new SplittableRandom(seed);
  }

  String word() {
    return VOCABULARY[random.nextInt(1 + random.nextInt(1 + random.nextInt(VOCABULARY.length)))];
  }

  /** Returns lines of ASCII words, exactly {@code length} characters in all. */
  String text(int length) {
    StringBuilder text = new StringBuilder(length + 16);
    while (text.length() < length) {
      text.append(word()).append(random.nextInt(10) == 0 ? '\n' : ' ');
    }
    text.setLength(length);
    return text.toString();
  }

  private static String[] vocabulary() {
    Random random = new Random(1);
    String[] words = new String[8192];
    for (int i = 0; i < words.length; i++) {
      StringBuilder word = new StringBuilder();
      for (int syllables = 2 + random.nextInt(3); syllables > 0; syllables--) {
        word.append("bdfgklmnprstvz".charAt(random.nextInt(14)));
        word.append("aeiou".charAt(random.nextInt(5)));
      }
      words[i] = word.toString();
    }
    return words;
  }
}
