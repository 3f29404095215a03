package dev.tipjar.inference.profile;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * Finds where in a recording a block was read. A <i>place</i> counts ranges through all strands,
 * one after the other. Immutable.
 */
final class Locator {
  static final int NOWHERE = -1;

  private static final int PLACE_BITS = 18;

  /** Blocks this far apart share a key, and are told apart by their ranges. */
  private static final int BLOCK_BITS = 30;

  private static final int MAX_CANDIDATES = 512;

  private final Recording recording;
  private final Map<String, Integer> numbers = new HashMap<>();
  private final int[] strandStarts;

  /** The file, first block and place of each range, in that order of significance; sorted. */
  private final long[] keys;

  Locator(Recording recording) {
    this.recording = recording;
    for (int file = 0; file < recording.paths().size(); file++) {
      numbers.put(recording.paths().get(file), file);
    }
    strandStarts = new int[recording.strands().size()];
    keys = new long[recording.ranges()];
    int place = 0;
    for (int strand = 0; strand < strandStarts.length; strand++) {
      strandStarts[strand] = place;
      for (long range : recording.strands().get(strand).ranges) {
        keys[place] = key(Range.file(range), Range.first(range)) | place;
        place++;
      }
    }
    Arrays.sort(keys);
  }

  /** The first place from {@code from} on that holds an offset; failing that, the first of all. */
  int find(String path, long offset, int from) {
    Integer file = numbers.get(path);
    if (file == null) {
      return NOWHERE;
    }
    long block = offset >> recording.blockShift();
    long lowest = key(file, block) - ((Range.MAX_BLOCKS - 1L) << PLACE_BITS);
    int found = Arrays.binarySearch(keys, key(file, block) | ((1 << PLACE_BITS) - 1));
    int top = found >= 0 ? found : -found - 2;
    int best = NOWHERE;
    for (int i = top; i >= 0 && i > top - MAX_CANDIDATES && keys[i] >= lowest; i--) {
      int place = (int) keys[i] & ((1 << PLACE_BITS) - 1);
      long range = recording.strands().get(strand(place)).ranges[index(place)];
      // As unsigned numbers, the places before "from" come after all others.
      if (Range.file(range) == file
          && block >= Range.first(range)
          && block < Range.end(range)
          && (best == NOWHERE || Integer.compareUnsigned(place - from, best - from) < 0)) {
        best = place;
      }
    }
    return best;
  }

  /** The strand that holds a place. */
  int strand(int place) {
    int strand = strandStarts.length - 1;
    while (strandStarts[strand] > place) {
      strand--;
    }
    return strand;
  }

  /** The index of a place within its strand. */
  int index(int place) {
    return place - strandStarts[strand(place)];
  }

  /** Whether another recording is shorter, and nine tenths of it start within this one's ranges. */
  boolean subsumes(Recording other) {
    int found = 0;
    for (Recording.Strand strand : other.strands()) {
      for (long range : strand.ranges) {
        String path = other.paths().get(Range.file(range));
        found += find(path, Range.first(range) << other.blockShift(), 0) == NOWHERE ? 0 : 1;
      }
    }
    return 10 * other.ranges() < 9 * keys.length && 10 * found >= 9 * other.ranges();
  }

  private static long key(int file, long block) {
    return (((long) file << BLOCK_BITS) | (block & ((1L << BLOCK_BITS) - 1))) << PLACE_BITS;
  }
}
