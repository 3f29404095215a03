package dev.tipjar.cache.plan;

import dev.tipjar.cache.device.Device;
import dev.tipjar.cache.hints.Sequence;
import dev.tipjar.cache.store.Block;
import dev.tipjar.cache.store.Buffers;
import dev.tipjar.cache.store.Victim;

/**
 * The conservative strategy of Cao et al. (section 2.4): make exactly the replacement that MIN
 * would make on reaching the missing block, as early as possible. MIN's victim is the furthest
 * block of today, unless one that is read on the way is then needed later still; the fetch waits
 * for that read.
 */
final class ConservativePolicy extends AggressivePolicy {
  ConservativePolicy(Buffers buffers, Reach bounds) {
    super(buffers, bounds);
  }

  @Override
  public long reach(Device device) {
    return Math.min(super.reach(device), bounds.conservativeBlocks());
  }

  @Override
  public boolean prefetchesNow(Sequence sequence, long position, Device device, Victim victim) {
    Block offered = victim.block();
    if (offered == null || offered.holder != sequence) {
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
