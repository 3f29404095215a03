package dev.tipjar.demo.data;

import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The files of {@link SpeechDecoder}. The spoken sentence follows the model, and hides in each
 * frame among random words that sound as likely, so only the model can recover it.
 */
public final class Speech {
  private static final int CANDIDATES = 24;
  private static final int COST_LIMIT = 10;

  private Speech() {}

  public static Dataset of(int words, int frames) {
    return new Dataset(
        "speech-" + words + "-" + frames,
        directory -> writeUtterance(directory, writeModel(directory, words), frames));
  }

  /** Returns, for each word, one word that the model lets follow it. */
  private static int[] writeModel(Path directory, int words) throws IOException {
    Random random = new Random(16);
    int[] followers = new int[words];
    long offset = 0;
    try (DataOutputStream bigrams = Draws.create(directory.resolve("bigrams.bin"));
        DataOutputStream rows = Draws.create(directory.resolve("rows.bin"))) {
      for (int word = 0; word < words; word++) {
        rows.writeLong(offset);
        int[] row =
            random.ints(Draws.size(random, 150, 1.0), 0, words).sorted().distinct().toArray();
        for (int next : row) {
          bigrams.writeInt(next);
          bigrams.writeInt(random.nextInt(COST_LIMIT));
        }
        followers[word] = row[random.nextInt(row.length)];
        offset += 2L * Integer.BYTES * row.length;
      }
      rows.writeLong(offset);
    }
    return followers;
  }

  private static void writeUtterance(Path directory, int[] followers, int frames)
      throws IOException {
    Random random = new Random(17);
    List<String> spoken = new ArrayList<>();
    List<String> lines = new ArrayList<>();
    int word = 0;
    for (int frame = 0; frame < frames; frame++) {
      word = followers[word];
      spoken.add(String.valueOf(word));
      lines.add(
          IntStream.concat(IntStream.of(word), random.ints(CANDIDATES - 1, 0, followers.length))
              .sorted()
              .distinct()
              .mapToObj(candidate -> candidate + ":" + random.nextInt(COST_LIMIT))
              .collect(Collectors.joining(" ")));
    }
    Files.write(directory.resolve("spoken.txt"), spoken);
    Files.write(directory.resolve("frames.txt"), lines);
  }
}
