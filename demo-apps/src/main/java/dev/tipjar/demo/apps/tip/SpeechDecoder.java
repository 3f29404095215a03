package dev.tipjar.demo.apps.tip;

import dev.tipjar.Disclosure;
import dev.tipjar.Hints;
import dev.tipjar.demo.apps.Arguments;
import dev.tipjar.demo.apps.Channels;
import dev.tipjar.demo.apps.Parallel;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Picks the likeliest sentence from the words that each frame of speech might hold, by beam search
 * over a bigram model on disk. A frame needs one row of the model for each surviving sentence, and
 * which survive depends on the frame before. The paper's Sphinx.
 *
 * <p>{@code bigrams.bin} has a row of (next word, cost) int pairs for each word, and {@code
 * rows.bin} the offset of each row and of the end. A line of {@code frames.txt} is one frame's
 * candidates as {@code WORD:COST}, and {@code spoken.txt} is the truth, used only for the score.
 */
public final class SpeechDecoder {
  private static final int BEAM_WIDTH = 16;
  private static final int UNSEEN_PAIR_COST = 40;

  private record Sentence(int lastWord, int cost, @Nullable Sentence before) {}

  private final FileChannel bigrams;
  private final LongBuffer rowOffsets;
  private final boolean hints;
  private final boolean threads;

  private SpeechDecoder(FileChannel bigrams, Path rows, boolean hints, boolean threads)
      throws IOException {
    this.bigrams = bigrams;
    this.rowOffsets = ByteBuffer.wrap(Files.readAllBytes(rows)).asLongBuffer();
    this.hints = hints;
    this.threads = threads;
  }

  public static void main(String[] args) throws IOException {
    Arguments arguments = new Arguments("plain|hints|threads DIRECTORY", args);
    Path directory = arguments.path(1);
    List<Sentence> beam = List.of(new Sentence(0, 0, null));
    try (FileChannel bigrams = FileChannel.open(directory.resolve("bigrams.bin"))) {
      SpeechDecoder decoder =
          new SpeechDecoder(
              bigrams,
              directory.resolve("rows.bin"),
              arguments.is(0, "hints"),
              arguments.is(0, "threads"));
      for (String frame : Files.readAllLines(directory.resolve("frames.txt"))) {
        beam = decoder.extend(beam, frame);
      }
    }
    List<String> spoken = Files.readAllLines(directory.resolve("spoken.txt"));
    int right = 0;
    Sentence sentence = beam.get(0);
    for (int i = spoken.size() - 1; i >= 0 && sentence != null; i--) {
      if (sentence.lastWord() == Integer.parseInt(spoken.get(i))) {
        right++;
      }
      sentence = sentence.before();
    }
    System.out.println(right + " of " + spoken.size() + " words right, cost " + beam.get(0).cost());
  }

  /** Returns the cheapest sentences that are one word longer, the best first. */
  private List<Sentence> extend(List<Sentence> beam, String frame) throws IOException {
    Map<Integer, Integer> candidates = new TreeMap<>();
    for (String candidate : frame.split(" ", -1)) {
      String[] wordAndCost = candidate.split(":", -1);
      candidates.put(Integer.valueOf(wordAndCost[0]), Integer.valueOf(wordAndCost[1]));
    }
    Map<Integer, Sentence> best = new TreeMap<>();
    Iterator<Map<Integer, Integer>> readAhead =
        threads ? Parallel.map(beam, sentence -> readRow(sentence.lastWord())).iterator() : null;
    try (Disclosure plan = hints ? disclose(beam) : null) {
      for (Sentence sentence : beam) {
        Map<Integer, Integer> pairCosts =
            readAhead == null ? readRow(sentence.lastWord()) : readAhead.next();
        candidates.forEach(
            (word, soundCost) -> {
              int cost =
                  sentence.cost() + soundCost + pairCosts.getOrDefault(word, UNSEEN_PAIR_COST);
              best.merge(
                  word, new Sentence(word, cost, sentence), (a, b) -> a.cost() <= b.cost() ? a : b);
            });
      }
    }
    return best.values().stream()
        .sorted(Comparator.comparingInt(Sentence::cost))
        .limit(BEAM_WIDTH)
        .toList();
  }

  private Map<Integer, Integer> readRow(int word) throws IOException {
    ByteBuffer row = ByteBuffer.allocate(rowBytes(word));
    Channels.readFully(bigrams, row, rowOffsets.get(word));
    Map<Integer, Integer> costs = new HashMap<>();
    while (row.hasRemaining()) {
      costs.put(row.getInt(), row.getInt());
    }
    return costs;
  }

  private int rowBytes(int word) {
    return (int) (rowOffsets.get(word + 1) - rowOffsets.get(word));
  }

  private Disclosure disclose(List<Sentence> beam) {
    Disclosure plan = Hints.open();
    for (Sentence sentence : beam) {
      plan.range(bigrams, rowOffsets.get(sentence.lastWord()), rowBytes(sentence.lastWord()));
    }
    return plan;
  }
}
