package dev.tipjar.cache.hints;

import dev.tipjar.cache.store.CachedFile;

/**
 * The hints for one file that have not been fetched yet.
 *
 * @param count how many ranges they are
 * @param start the first byte of any of them
 * @param end the offset after the last
 */
public record KnownHints(int count, long start, long end) {
  /** Bounds the time for which one count holds the cache's lock. */
  private static final int MOST_PER_SEQUENCE = 1024;

  /** Counts those that reach past an offset. */
  public static KnownHints beyond(CachedFile file, long from, int blockShift) {
    int count = 0;
    long start = Long.MAX_VALUE;
    long end = 0;
    for (HintTarget target : HintTarget.in(file)) {
      HintList list = target.sequence.list;
      for (int i = 0; i < Math.min(list.placed(), MOST_PER_SEQUENCE); i++) {
        long rangeEnd = Math.min(file.size(), (list.firstBlock(i) + list.count(i)) << blockShift);
        if (list.target(i) == target
            && rangeEnd > from
            && list.start(i + 1) > target.sequence.scan) {
          count++;
          start = Math.min(start, list.firstBlock(i) << blockShift);
          end = Math.max(end, rangeEnd);
        }
      }
    }
    return new KnownHints(count, start, end);
  }
}
