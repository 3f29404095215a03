package dev.tipjar.cache.plan;

/**
 * How far the policies may look. Each decision of some of them walks that many hints, which the
 * agent must bound and the simulator need not.
 *
 * @param furthestBlocks the bound for every policy; 0 for as many blocks as the cache holds
 * @param conservativeBlocks the bound for the conservative policy
 * @param forestallBlocks the bound for forestall
 * @param lagNanos how late the planner may hear of a hit, and so how much sooner it must fetch
 */
public record Reach(
    long furthestBlocks, long conservativeBlocks, long forestallBlocks, long lagNanos) {
  /** The agent's. Its scheduler looks every two milliseconds, and may miss a turn or two. */
  public static final Reach LIVE = new Reach(0, 1024, 4096, 6_000_000);
}
