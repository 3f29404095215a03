package dev.tipjar.cache.estimate;

import java.util.HashMap;
import java.util.Map;

/**
 * Estimates what one more LRU buffer is worth, as in TIP's section 5.1. It keeps the LRU stack of
 * unhinted accesses as keys alone, so entries deeper than the real queue are the paper's ghost
 * buffers. Hits are counted for each segment of the stack. Not thread-safe.
 */
public final class LruEstimator {
  /** An access moves one entry across each boundary above it, so segments must be few. */
  private static final int MAX_SEGMENTS = 16;

  private static final int MIN_SEGMENT_BLOCKS = 100;

  private final Map<Long, Entry> entries = new HashMap<>();
  private final Entry[] heads;
  private final int[] sizes;
  private final double[] hits;
  private final int segmentBlocks;
  private double accesses;

  /** A node of a segment's circular list. */
  private static final class Entry {
    final long key;
    Entry newer = this;
    Entry older = this;
    int segment;

    Entry(long key) {
      this.key = key;
    }
  }

  /** Creates an estimator for a cache of the given size. */
  public LruEstimator(int cacheBlocks) {
    int segments = Math.max(1, Math.min(MAX_SEGMENTS, cacheBlocks / MIN_SEGMENT_BLOCKS));
    segmentBlocks = (cacheBlocks + segments - 1) / segments;
    heads = new Entry[segments];
    sizes = new int[segments];
    hits = new double[segments];
    for (int i = 0; i < segments; i++) {
      heads[i] = new Entry(0);
    }
  }

  /** Records an unhinted access to a block. */
  public void access(long key) {
    Entry entry = entries.get(key);
    if (entry == null) {
      entry = new Entry(key);
      entries.put(key, entry);
    } else {
      hits[entry.segment]++;
      unlink(entry);
    }
    push(entry, 0);
    for (int i = 0; i < heads.length && sizes[i] > segmentBlocks; i++) {
      Entry oldest = heads[i].newer;
      unlink(oldest);
      if (i + 1 < heads.length) {
        push(oldest, i + 1);
      } else {
        entries.remove(oldest.key);
      }
    }
    if (++accesses > 8.0 * segmentBlocks * heads.length) {
      forgetHalf();
    }
  }

  /** Equations 15 and 16: the steepest slope of the hit ratio at {@code depth} or deeper. */
  public double marginalHitRatio(int depth) {
    double most = 0;
    for (int i = Math.min(Math.max(0, depth - 1) / segmentBlocks, hits.length - 1);
        i < hits.length;
        i++) {
      most = Math.max(most, hits[i]);
    }
    return most == 0 ? 0 : most / (accesses * segmentBlocks);
  }

  /** The depth of the segment that holds a block, or 0 if the stack does not hold it. */
  public int depthOf(long key) {
    Entry entry = entries.get(key);
    return entry == null ? 0 : (entry.segment + 1) * segmentBlocks;
  }

  private void forgetHalf() {
    accesses /= 2;
    for (int i = 0; i < hits.length; i++) {
      hits[i] = Math.floor(hits[i] / 2);
    }
  }

  private void push(Entry entry, int segment) {
    Entry head = heads[segment];
    entry.segment = segment;
    entry.newer = head;
    entry.older = head.older;
    head.older.newer = entry;
    head.older = entry;
    sizes[segment]++;
  }

  private void unlink(Entry entry) {
    entry.newer.older = entry.older;
    entry.older.newer = entry.newer;
    sizes[entry.segment]--;
  }
}
