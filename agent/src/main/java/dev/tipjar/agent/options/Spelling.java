package dev.tipjar.agent.options;

import java.util.List;

/** Finds the word that a user most likely meant. */
final class Spelling {
  private Spelling() {}

  static String nearest(String word, List<String> candidates) {
    String best = candidates.get(0);
    for (String candidate : candidates) {
      if (remoteness(word, candidate) < remoteness(word, best)) {
        best = candidate;
      }
    }
    return best;
  }

  /** The number of letters to insert, delete or replace. */
  static int distance(String a, String b) {
    int[] row = new int[b.length() + 1];
    for (int j = 0; j < row.length; j++) {
      row[j] = j;
    }
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j < row.length; j++) {
        int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }

  /** "cache-size" means "cache", though many letters differ. */
  private static int remoteness(String word, String candidate) {
    int distance = distance(word, candidate);
    boolean related = word.length() > 2 && (word.contains(candidate) || candidate.contains(word));
    return related ? Math.min(distance, 2) : distance;
  }
}
