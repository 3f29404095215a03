package dev.tipjar.cli.simulate.replay;

import dev.tipjar.cache.plan.PolicyKind;
import dev.tipjar.inference.streams.Technique;
import java.util.Locale;
import java.util.function.Function;

/** The policies that can be simulated. */
@SuppressWarnings("ImmutableEnumChecker") // The factories hold no state.
public enum Policy {
  LRU_DEMAND(Strategy::new),
  OPT_DEMAND(Informed::onDemand),
  LRU_OBL(world -> new OneBlockLookahead(world, new Strategy(world))),
  OPT_OBL(world -> new OneBlockLookahead(world, Informed.onDemand(world))),
  LRU_SENSIBLE(Sensible::new),
  LRU_THROTTLED(Throttled::new),
  CONSERVATIVE(world -> Informed.prefetching(world, PolicyKind.CONSERVATIVE)),
  AGGRESSIVE(world -> Informed.prefetching(world, PolicyKind.AGGRESSIVE)),
  FORESTALL(world -> Informed.prefetching(world, PolicyKind.FORESTALL)),
  TIP(world -> Informed.prefetching(world, PolicyKind.TIP)),
  PREFETCH_ALWAYS(world -> new Sequential(world, Technique.ALWAYS)),
  PREFETCH_ON_MISS(world -> new Sequential(world, Technique.ON_MISS)),
  PREFETCH_ON_HIT(world -> new Sequential(world, Technique.ON_HIT)),
  OBA(world -> new Predicting(world, false, Predicting.Form.PLAIN)),
  OBA_AGGRESSIVE(world -> new Predicting(world, false, Predicting.Form.AGGRESSIVE)),
  OBA_LINEAR(world -> new Predicting(world, false, Predicting.Form.LINEAR)),
  IS_PPM(world -> new Predicting(world, true, Predicting.Form.PLAIN)),
  IS_PPM_AGGRESSIVE(world -> new Predicting(world, true, Predicting.Form.AGGRESSIVE)),
  IS_PPM_LINEAR(world -> new Predicting(world, true, Predicting.Form.LINEAR));

  private final Function<World, Strategy> factory;

  Policy(Function<World, Strategy> factory) {
    this.factory = factory;
  }

  /** Its name on the command line. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  Strategy create(World world) {
    return factory.apply(world);
  }
}
