package dev.tipjar.cache;

import java.util.concurrent.atomic.LongAdder;

/** Running totals. Any thread may add to the adders; the cache's lock guards the plain fields. */
final class Counters {
  final LongAdder hits = new LongAdder();
  final LongAdder lateHits = new LongAdder();
  final LongAdder misses = new LongAdder();
  final LongAdder servedBytes = new LongAdder();
  final LongAdder pageCacheHits = new LongAdder();
  final LongAdder stallNanos = new LongAdder();
  long prefetches;
  long prefetchedBytes;
  long fetchedBlocks;
  long droppedHints;

  void countRead(Outcome outcome) {
    (outcome == Outcome.HIT ? hits : outcome == Outcome.LATE ? lateHits : misses).increment();
  }
}
