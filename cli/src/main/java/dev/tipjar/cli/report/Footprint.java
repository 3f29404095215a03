package dev.tipjar.cli.report;

import java.util.HashMap;
import java.util.Map;

/** The pages that a run has read. Past its limit it learns no more, and so counts too few. */
final class Footprint {
  private static final int PAGE_SHIFT = 12;
  private static final int WORD_SHIFT = 6;
  private static final int MAX_WORDS = 1 << 19;

  private record Word(String path, long index) {}

  private final Map<Word, long[]> words = new HashMap<>();
  private long pages;

  /** Notes a read, and returns whether all of it had been read before. */
  boolean add(String path, long offset, int length) {
    long first = offset >> PAGE_SHIFT;
    long last = (offset + length - 1) >> PAGE_SHIFT;
    boolean seen = true;
    for (long index = first >> WORD_SHIFT; index <= last >> WORD_SHIFT; index++) {
      Word word = new Word(path, index);
      long[] bits =
          words.size() < MAX_WORDS
              ? words.computeIfAbsent(word, w -> new long[1])
              : words.get(word);
      if (bits == null) {
        return false;
      }
      long from = index == first >> WORD_SHIFT ? -1L << first : -1L;
      long to = index == last >> WORD_SHIFT ? -1L >>> ~last : -1L;
      long fresh = from & to & ~bits[0];
      bits[0] |= fresh;
      pages += Long.bitCount(fresh);
      seen &= fresh == 0;
    }
    return seen;
  }

  long bytes() {
    return pages << PAGE_SHIFT;
  }
}
