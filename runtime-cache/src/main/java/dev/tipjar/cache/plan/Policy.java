package dev.tipjar.cache.plan;

import dev.tipjar.cache.device.Device;
import dev.tipjar.cache.hints.Sequence;
import dev.tipjar.cache.store.Valuation;
import dev.tipjar.cache.store.Victim;

/**
 * Decides when a hinted block is worth a buffer. The cache itself keeps to three of Cao's rules
 * under every policy: it fetches the next missing block, replaces the least valuable, and never
 * ejects a block that is needed before the one that it fetches.
 */
interface Policy extends Valuation {
  /** The most blocks past its cursor that any sequence may prefetch on a device. */
  long reach(Device device);

  /** The same for one sequence. */
  default long reach(Sequence sequence, Device device) {
    return reach(device);
  }

  /** Whether to fetch the block at a position into the victim's buffer now. */
  boolean prefetchesNow(Sequence sequence, long position, Device device, Victim victim);

  /** Whether a neighbour that joins a fetch may eject a hinted block that is worth less. */
  default boolean clustersOverHinted() {
    return true;
  }
}
