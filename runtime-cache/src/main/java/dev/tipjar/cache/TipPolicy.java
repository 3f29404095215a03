package dev.tipjar.cache;

import dev.tipjar.cache.device.Device;
import dev.tipjar.cache.device.Timings;
import dev.tipjar.cache.estimate.CostModel;

/** TIP's estimators (Figure 10), each normalised by its rate of access (section 4.5). */
final class TipPolicy implements Policy {
  /**
   * Hits are now so fast that equation 17 can put the horizon beyond the whole cache, where the
   * paper had it at a twenty-fifth. Prefetching would then flush what informed caching keeps.
   */
  private static final int CACHE_PER_HORIZON = 8;

  private final Core core;

  TipPolicy(Core core) {
    this.core = core;
  }

  @Override
  public long reach(Device device) {
    return horizon(model(device));
  }

  @Override
  public double ejectCost(HintSequence sequence, long position, Device device) {
    CostModel model = model(device);
    return model.ejectCost(position - sequence.cursor + 1, horizon(model)) * sequence.weight();
  }

  @Override
  public double lruCost(double marginalHitRatio, Device device) {
    return model(device).lruCost(marginalHitRatio) * core.unhintedRate.share(core.accesses);
  }

  @Override
  public boolean prefetchesNow(HintSequence sequence, long position, Device device, Victim victim) {
    long depth = Math.max(0, position - sequence.cursor - sequence.slack);
    return model(device).prefetchBenefit(depth) * sequence.weight() > victim.cost();
  }

  private long horizon(CostModel model) {
    return Math.min(model.horizon(), core.buffers.capacity() / CACHE_PER_HORIZON);
  }

  private static CostModel model(Device device) {
    Timings timings = device.timings();
    return new CostModel(timings.diskNanos(), timings.hitNanos(), timings.driverNanos());
  }
}
