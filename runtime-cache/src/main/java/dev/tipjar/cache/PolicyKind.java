package dev.tipjar.cache;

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

  Policy create(Core core) {
    if (this == TIP) {
      return new TipPolicy(core);
    }
    if (this == AGGRESSIVE) {
      return new AggressivePolicy(core);
    }
    return this == CONSERVATIVE ? new ConservativePolicy(core) : new ForestallPolicy(core);
  }
}
