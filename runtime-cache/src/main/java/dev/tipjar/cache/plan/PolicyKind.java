package dev.tipjar.cache.plan;

import dev.tipjar.cache.io.FetchQueue;
import dev.tipjar.cache.store.Buffers;
import dev.tipjar.cache.store.Counters;

/** The policies that a cache can run. */
public enum PolicyKind {
  /** TIP's cost-benefit allocation. */
  TIP,
  /** Cao's strategy that fetches at the first opportunity. */
  AGGRESSIVE,
  /** Cao's strategy that makes only the replacements of the optimal demand-paging algorithm. */
  CONSERVATIVE,
  /** Fetches just early enough to avoid a stall. */
  FORESTALL;

  Policy create(Buffers buffers, Counters counters, FetchQueue fetches, Reach reach) {
    if (this == TIP) {
      return new TipPolicy(buffers, counters, reach);
    }
    if (this == AGGRESSIVE) {
      return new AggressivePolicy(buffers, reach);
    }
    return this == CONSERVATIVE
        ? new ConservativePolicy(buffers, reach)
        : new ForestallPolicy(buffers, fetches, reach);
  }
}
