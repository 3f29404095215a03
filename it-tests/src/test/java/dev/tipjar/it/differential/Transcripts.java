package dev.tipjar.it.differential;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Compares what the programs printed with and without the agent. */
final class Transcripts {
  private static final int LINES_BEFORE = 6;

  private Transcripts() {}

  /** For each seed whose transcripts differ, its first differing step and those before it. */
  static List<String> differences(String without, String with) {
    Map<String, List<String>> expected = bySeed(without);
    Map<String, List<String>> found = bySeed(with);
    Set<String> seeds = new LinkedHashSet<>(expected.keySet());
    seeds.addAll(found.keySet());
    List<String> differences = new ArrayList<>();
    for (String seed : seeds) {
      List<String> ours = expected.getOrDefault(seed, List.of());
      List<String> theirs = found.getOrDefault(seed, List.of());
      int step = Arrays.mismatch(ours.toArray(), theirs.toArray());
      if (step >= 0) {
        differences.add(
            "%s differs at step %d%n  without: %s%n  with:    %s%n  after:%n    %s%n"
                .formatted(
                    seed,
                    step + 1,
                    lineAt(ours, step),
                    lineAt(theirs, step),
                    String.join("\n    ", ours.subList(Math.max(0, step - LINES_BEFORE), step))));
      }
    }
    return differences;
  }

  private static Map<String, List<String>> bySeed(String output) {
    Map<String, List<String>> transcripts = new LinkedHashMap<>();
    for (String line : output.lines().toList()) {
      String[] parts = line.split(" (?=round )", 2);
      transcripts.computeIfAbsent(parts[0], seed -> new ArrayList<>()).add(parts[parts.length - 1]);
    }
    return transcripts;
  }

  private static String lineAt(List<String> lines, int index) {
    return index < lines.size() ? lines.get(index) : "(the end)";
  }
}
