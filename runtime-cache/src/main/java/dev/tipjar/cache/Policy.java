package dev.tipjar.cache;

import dev.tipjar.cache.device.Device;

/**
 * Decides when a hinted block is worth a buffer. The cache itself keeps to three of Cao's rules
 * under every policy: it fetches the next missing block, replaces the least valuable, and never
 * ejects a block that is needed before the one that it fetches.
 */
interface Policy {
  /** How many blocks past its cursor a sequence may prefetch on a device. */
  long reach(Device device);

  /** The value of a block that a sequence will use at a position. Always above zero. */
  double ejectCost(HintSequence sequence, long position, Device device);

  /** The value of a buffer that adds this much to the hit ratio of unhinted accesses. */
  double lruCost(double marginalHitRatio, Device device);

  /** Whether to fetch the block at a position into the victim's buffer now. */
  boolean prefetchesNow(HintSequence sequence, long position, Device device, Victim victim);

  /** Whether a neighbour that joins a fetch may eject a hinted block that is worth less. */
  default boolean clustersOverHinted() {
    return true;
  }
}
