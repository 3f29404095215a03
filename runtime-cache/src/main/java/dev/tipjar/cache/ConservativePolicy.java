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
    return core.ideal ? super.reach(device) : Math.min(super.reach(device), LONGEST_WALK);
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
    long at = sequence.list.neededLatest(sequence.cursor, position, offered.position);
    if (at >= 0) {
      sequence.holdUntil = at + 1;
    }
    return at < 0;
  }

  @Override
  public boolean clustersOverHinted() {
    return false;
  }
}
