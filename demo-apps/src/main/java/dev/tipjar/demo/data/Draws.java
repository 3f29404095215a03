package dev.tipjar.demo.data;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The random draws and the output stream that the generators share. */
final class Draws {
  private Draws() {}

  /** Draws a size as files have them: log-normal, with a tail cut at 64 times the median. */
  static int size(Random random, int median, double sigma) {
    return 1 + (int) (median * Math.min(64, StrictMath.exp(sigma * random.nextGaussian())));
  }

  /** Returns the numbers {@code [from, to)} in random order. */
  static List<Integer> shuffled(Random random, int from, int to) {
    List<Integer> numbers = new ArrayList<>(IntStream.range(from, to).boxed().toList());
    Collections.shuffle(numbers, random);
    return numbers;
  }

  static byte[] noise(Random random, int length) {
    byte[] bytes = new byte[length];
    new SplittableRandom(random.nextLong()).nextBytes(bytes);
    return bytes;
  }

  static DataOutputStream create(Path file) throws IOException {
    return new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file), 1 << 20));
  }
}
