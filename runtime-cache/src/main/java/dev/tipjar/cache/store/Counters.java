package dev.tipjar.cache.store;

import dev.tipjar.cache.estimate.AccessRate;
import java.util.concurrent.atomic.LongAdder;

/** Running totals. Any thread may add to the adders; the cache's lock guards the plain fields. */
public final class Counters {
  public final LongAdder hits = new LongAdder();
  public final LongAdder lateHits = new LongAdder();
  public final LongAdder misses = new LongAdder();
  public final LongAdder servedBytes = new LongAdder();
  public final LongAdder pageCacheHits = new LongAdder();
  public final LongAdder stallNanos = new LongAdder();
  public long prefetches;
  public long prefetchedBytes;
  public long fetchedBlocks;
  public long droppedHints;

  /** Block accesses so far: the clock by which rates and ages are told. */
  public long accesses;

  /** The share of them that no disclosure covered. */
  public final AccessRate unhintedRate = new AccessRate(0, 0);

  /** Counts one read by what it found. */
  public void countRead(Outcome outcome) {
    (outcome == Outcome.HIT ? hits : outcome == Outcome.LATE ? lateHits : misses).increment();
  }
}
