package dev.tipjar.cache.store;

import dev.tipjar.cache.device.Device;

/** What a buffer is worth to those who want its block. */
public interface Valuation {
  /** The value of a block that a holder will use at a position. Always above zero. */
  double ejectCost(BlockHolder holder, long position, Device device);

  /** The value of a buffer that adds this much to the hit ratio of unhinted accesses. */
  double lruCost(double marginalHitRatio, Device device);
}
