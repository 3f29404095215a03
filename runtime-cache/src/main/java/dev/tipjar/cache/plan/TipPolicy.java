package dev.tipjar.cache.plan;

import dev.tipjar.cache.device.Device;
import dev.tipjar.cache.device.Timings;
import dev.tipjar.cache.estimate.CostModel;
import dev.tipjar.cache.hints.Sequence;
import dev.tipjar.cache.store.BlockHolder;
import dev.tipjar.cache.store.Buffers;
import dev.tipjar.cache.store.Counters;
import dev.tipjar.cache.store.Victim;

/** TIP's estimators (Figure 10), each normalised by its rate of access (section 4.5). */
final class TipPolicy implements Policy {
  /**
   * Hits are now so fast that equation 17 can put the horizon beyond the whole cache, where the
   * paper had it at a twenty-fifth. Prefetching would then flush what informed caching keeps.
   */
  private static final int CACHE_PER_HORIZON = 8;

  /** T_disk is a mean, and a fetch that takes this many times as long must still be in time. */
  private static final int SLOWEST_PER_MEAN = 4;

  private final Buffers buffers;
  private final Counters counters;
  private final long lagNanos;

  TipPolicy(Buffers buffers, Counters counters, Reach reach) {
    this.buffers = buffers;
    this.counters = counters;
    lagNanos = reach.lagNanos();
  }

  @Override
  public long reach(Device device) {
    return horizon(model(device));
  }

  /**
   * The horizon at the program's measured T_CPU: the blocks that it gets through while one fetch is
   * under way, of which only the share that will come true counts. It always covers the next read,
   * and one whole fetch so that neighbours still merge.
   */
  @Override
  public long reach(Sequence sequence, Device device) {
    if (sequence.accessNanos == 0) {
      return reach(device);
    }
    Timings timings = device.timings();
    double fetchNanos = SLOWEST_PER_MEAN * timings.diskNanos() + lagNanos;
    double blocks =
        sequence.accuracy() * fetchNanos / Math.max(timings.hitNanos(), sequence.accessNanos);
    return Math.min(
        reach(device), (long) blocks + sequence.blocksPerRead() + buffers.fetchBlocks());
  }

  @Override
  public double ejectCost(BlockHolder sequence, long position, Device device) {
    CostModel model = model(device);
    return model.ejectCost(position - sequence.cursor + 1, horizon(model)) * sequence.weight();
  }

  @Override
  public double lruCost(double marginalHitRatio, Device device) {
    return model(device).lruCost(marginalHitRatio) * counters.unhintedRate.share(counters.accesses);
  }

  @Override
  public boolean prefetchesNow(Sequence sequence, long position, Device device, Victim victim) {
    long depth = Math.max(0, position - sequence.cursor - sequence.slack);
    return model(device).prefetchBenefit(depth) * sequence.weight() > victim.cost();
  }

  private long horizon(CostModel model) {
    return Math.min(model.horizon(), buffers.capacity() / CACHE_PER_HORIZON);
  }

  private static CostModel model(Device device) {
    Timings timings = device.timings();
    return new CostModel(timings.diskNanos(), timings.hitNanos(), timings.driverNanos());
  }
}
