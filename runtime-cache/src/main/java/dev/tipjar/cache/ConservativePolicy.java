package dev.tipjar.cache;

import dev.tipjar.cache.device.Device;

/**
 * The conservative strategy of Cao et al. (section 2.4): make exactly the replacement that MIN
 * would make on reaching the missing block, as early as possible. MIN's victim is the furthest
 * block of today, unless one that is read on the way is then needed later still; the fetch waits
 * for that read.
 */
final class ConservativePolicy extends AggressivePolicy {
  /** Each decision walks the hints up to the missing block, so that distance is bounded. */
  private static final int LONGEST_WALK = 1024;

  ConservativePolicy(Core core) {
    super(core);
  }

  @Override
  public long reach(Device device) {
    return Math.min(super.reach(device), LONGEST_WALK);
  }

  @Override
  public boolean prefetchesNow(HintSequence sequence, long position, Device device, Victim victim) {
    Block offered = victim.block();
    if (offered == null || offered.sequence != sequence) {
      return true;
    }
    if (sequence.cursor < sequence.holdUntil) {
      return false;
    }
    HintList list = sequence.list;
    long furthest = offered.position;
    for (long at = position - 1; at >= sequence.cursor; at--) {
      int index = list.indexAt(at);
      long block = list.firstBlock(index) + at - list.start(index);
      int later = list.find(list.target(index), block, position);
      long use = later == HintList.NONE ? Long.MAX_VALUE : list.position(later, block);
      if (use > furthest) {
        furthest = use;
        sequence.holdUntil = at + 1;
      }
    }
    return furthest == offered.position;
  }

  @Override
  public boolean clustersOverHinted() {
    return false;
  }
}
