package dev.tipjar.cache.plan;

import dev.tipjar.cache.device.Device;
import dev.tipjar.cache.hints.Sequence;
import dev.tipjar.cache.store.BlockHolder;
import dev.tipjar.cache.store.Buffers;
import dev.tipjar.cache.store.Victim;

/**
 * The aggressive strategy of Cao et al. (section 2.5): replace the block whose next use is
 * furthest, and take every opportunity that the four rules allow. Blocks without a hint go first,
 * by age.
 */
class AggressivePolicy implements Policy {
  final Buffers buffers;
  final Reach bounds;

  AggressivePolicy(Buffers buffers, Reach bounds) {
    this.buffers = buffers;
    this.bounds = bounds;
  }

  @Override
  public long reach(Device device) {
    return bounds.furthestBlocks() > 0 ? bounds.furthestBlocks() : buffers.capacity();
  }

  @Override
  public final double ejectCost(BlockHolder sequence, long position, Device device) {
    return 1 / sequence.accessesUntil(position);
  }

  @Override
  public final double lruCost(double marginalHitRatio, Device device) {
    return 0;
  }

  @Override
  public boolean prefetchesNow(Sequence sequence, long position, Device device, Victim victim) {
    return true;
  }
}
