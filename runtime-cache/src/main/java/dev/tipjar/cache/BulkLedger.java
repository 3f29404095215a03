package dev.tipjar.cache;

import java.util.LinkedHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Charges each unforeseen stall to its file and to its region, and finds those that have paid for
 * the rest of their bytes. The cache's lock guards it.
 */
final class BulkLedger {
  /** Fewer misses than these are no evidence that more will come. */
  private static final int FILE_MISSES = 8;

  /**
   * One binary search ends with about ten in one region. Each region fetched lowers this by one.
   */
  private static final int REGION_MISSES = 16;

  private static final int FEWEST_REGION_MISSES = 4;

  private static final int REGION_BLOCKS = 1024;
  private static final long LARGEST_REGION_BYTES = 4 << 20;
  private static final int MOST_REGIONS = 2048;

  private final long regionBytes;

  /** From the least recently charged. */
  private final LinkedHashMap<Long, BulkSpan> regions = new LinkedHashMap<>(16, 0.75f, true);

  BulkLedger(int blockShift) {
    regionBytes = Math.min(LARGEST_REGION_BYTES, (long) REGION_BLOCKS << blockShift);
  }

  /**
   * Records a stall that ended now, and returns a span that is now worth fetching, if any.
   *
   * @param spared how many more misses, somewhere in the file, the stall took the place of
   */
  @Nullable BulkSpan charge(CachedFile file, long offset, long nanos, int spared, long now) {
    BulkSpan whole = wholeOf(file);
    // Threads that wait side by side lose the time only once.
    long lost = whole.misses == 0 ? nanos : Math.min(nanos, now - whole.lastStallEndNanos);
    whole.misses = Math.min(FILE_MISSES, whole.misses + Math.min(spared, FILE_MISSES));
    if (charge(whole, offset, lost, now, FILE_MISSES)) {
      return whole;
    } else if (whole.running || file.size() <= regionBytes) {
      return null;
    }
    BulkSpan region = regionAt(whole, offset);
    int evidence = Math.max(FEWEST_REGION_MISSES, REGION_MISSES - whole.regionsSettled);
    return charge(region, offset, lost, now, evidence) ? region : null;
  }

  /** Records a miss that is not charged, because hints foresaw most reads around it. */
  static void excuse(CachedFile file) {
    wholeOf(file).excused++;
  }

  private static BulkSpan wholeOf(CachedFile file) {
    BulkSpan whole = file.bulk == null ? new BulkSpan(file, 0, Long.MAX_VALUE, null) : file.bulk;
    file.bulk = whole;
    return whole;
  }

  private static boolean charge(BulkSpan span, long offset, long nanos, long now, int evidence) {
    span.paidNanos += Math.max(0, nanos);
    span.misses = Math.min(evidence, span.misses + 1);
    span.lastStallEndNanos = now;
    span.lastMissOffset = offset;
    return !span.running && span.misses == evidence && span.hasPaidForRest();
  }

  /** Where a whole file's fetch goes on, past any region that has been fetched by itself. */
  long skipFetched(BulkSpan span) {
    long next = span.next;
    while (span.whole == null && next < span.end()) {
      BulkSpan region = regions.get(Block.key(span.file, next / regionBytes));
      if (region == null || region.whole != span || region.rounds <= span.rounds) {
        break;
      }
      next = region.start + regionBytes;
    }
    return next;
  }

  private BulkSpan regionAt(BulkSpan whole, long offset) {
    long index = offset / regionBytes;
    Long key = Block.key(whole.file, index);
    BulkSpan region = regions.get(key);
    if (region == null || region.whole != whole) {
      region = new BulkSpan(whole.file, index * regionBytes, (index + 1) * regionBytes, whole);
      regions.put(key, region);
      if (regions.size() > MOST_REGIONS) {
        regions.remove(regions.keySet().iterator().next());
      }
    }
    return region;
  }
}
