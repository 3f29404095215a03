package dev.tipjar.it.differential;

import java.util.List;
import java.util.SplittableRandom;

/** The source of every choice of a program. One thread uses each. */
final class Dice {
  private final SplittableRandom random;

  Dice(long seed) {
    random = new SplittableRandom(seed);
  }

  /** For another thread. */
  Dice split() {
    return new Dice(random.nextLong());
  }

  int below(int bound) {
    return random.nextInt(Math.max(1, bound));
  }

  boolean oneIn(int times) {
    return below(times) == 0;
  }

  /** From 1 to a power of two, with small numbers as likely as large ones. */
  int upToBits(int bits) {
    return 1 + below(1 << below(bits + 1));
  }

  <T> T among(List<T> choices) {
    return choices.get(below(choices.size()));
  }

  byte[] bytes(int count) {
    byte[] bytes = new byte[count];
    random.nextBytes(bytes);
    return bytes;
  }
}
