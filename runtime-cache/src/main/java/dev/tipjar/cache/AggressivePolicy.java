package dev.tipjar.cache;

import dev.tipjar.cache.device.Device;

/**
 * The aggressive strategy of Cao et al. (section 2.5): replace the block whose next use is
 * furthest, and take every opportunity that the four rules allow. Blocks without a hint go first,
 * by age.
 */
class AggressivePolicy implements Policy {
  final Core core;

  AggressivePolicy(Core core) {
    this.core = core;
  }

  @Override
  public long reach(Device device) {
    return core.ideal ? Integer.MAX_VALUE : core.buffers.capacity();
  }

  @Override
  public final double ejectCost(HintSequence sequence, long position, Device device) {
    return 1 / sequence.accessesUntil(position);
  }

  @Override
  public final double lruCost(double marginalHitRatio, Device device) {
    return 0;
  }

  @Override
  public boolean prefetchesNow(HintSequence sequence, long position, Device device, Victim victim) {
    return true;
  }
}
