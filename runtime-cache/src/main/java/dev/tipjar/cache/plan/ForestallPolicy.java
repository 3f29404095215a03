package dev.tipjar.cache.plan;

import dev.tipjar.cache.device.Device;
import dev.tipjar.cache.device.Timings;
import dev.tipjar.cache.hints.HintList;
import dev.tipjar.cache.hints.Sequence;
import dev.tipjar.cache.io.FetchQueue;
import dev.tipjar.cache.store.Buffers;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.Victim;

/**
 * Forestall, by the predicate in section 2.2 of Voelker et al.: fetch the first missing block as
 * soon as, for some j, fetching the first j missing blocks would take as long as the application
 * needs to reach the j-th. The paper's fetches are serial. Here the first takes a whole latency and
 * the rest follow at the rate that the device's depth allows.
 */
final class ForestallPolicy extends AggressivePolicy {
  private final FetchQueue fetches;

  ForestallPolicy(Buffers buffers, FetchQueue fetches, Reach bounds) {
    super(buffers, bounds);
    this.fetches = fetches;
  }

  @Override
  public long reach(Device device) {
    return Math.min(super.reach(device), bounds.forestallBlocks());
  }

  @Override
  public boolean prefetchesNow(Sequence sequence, long position, Device device, Victim victim) {
    if (position <= sequence.urgentUntil) {
      return true;
    }
    if (sequence.cursor < sequence.holdUntil) {
      return false;
    }
    Timings timings = device.timings();
    double accessNanos = Math.max(timings.hitNanos(), sequence.accessNanos);
    double blocksPerFetch = Math.max(1, timings.fetchBytes() / (1 << buffers.blockShift));
    double nextBlockNanos =
        timings.diskNanos() / Math.min(device.depth(), fetches.depthLimit()) / blocksPerFetch;
    HintList list = sequence.list;
    long end = Math.min(list.placedEnd(), sequence.cursor + reach(device));
    double fetchedNanos = timings.diskNanos();
    double leastSlack = Double.POSITIVE_INFINITY;
    for (long at = position; at < end; at++) {
      int index = list.indexAt(at);
      CachedFile file = list.target(index).file;
      long block = list.firstBlock(index) + at - list.start(index);
      if (file != null && buffers.table.get(file, block) == null) {
        double slack = at - sequence.cursor - fetchedNanos / accessNanos;
        sequence.urgentUntil = slack <= 0 ? at : sequence.urgentUntil;
        leastSlack = Math.min(leastSlack, slack);
        fetchedNanos += nextBlockNanos;
      }
    }
    if (leastSlack > 0) {
      // Half, because the pace may quicken and more hints may come into view.
      sequence.holdUntil = sequence.cursor + (long) Math.ceil(Math.min(leastSlack, 1 << 20) / 2);
    }
    return leastSlack <= 0;
  }
}
