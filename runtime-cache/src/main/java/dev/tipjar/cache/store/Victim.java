package dev.tipjar.cache.store;

import org.jspecify.annotations.Nullable;

/**
 * The cheapest buffer to be had.
 *
 * @param block what it holds, or null if it is free
 * @param cost the highest value that any estimator puts on that block
 * @param accessesUntilUse how soon any hint needs that block, or infinity
 */
public record Victim(@Nullable Block block, double cost, double accessesUntilUse) {
  static final Victim FREE = new Victim(null, 0, Double.POSITIVE_INFINITY);

  /** Whether any hint needs its block. */
  public boolean isHinted() {
    return accessesUntilUse < Double.POSITIVE_INFINITY;
  }
}
