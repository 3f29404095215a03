package dev.tipjar.cache.plan;

/**
 * The local prefetch predicate of Voelker et al. (section 2.2), over missing blocks that take
 * different times to fetch: it holds if, for some j, fetching the first j of them takes as long as
 * the application needs to reach the j-th. Their fetches are serial. Here reads overlap, so the sum
 * is of the intervals between arrivals, after the longest latency.
 */
final class Forestall {
  private final double accessNanos;
  private double latencyNanos;
  private double intervalsNanos;
  private double leastSlack = Double.POSITIVE_INFINITY;

  Forestall(double accessNanos) {
    this.accessNanos = accessNanos;
  }

  /** Adds the next missing block, which is {@code distance} accesses away. */
  void add(long distance, double fetchNanos, double intervalNanos) {
    latencyNanos = Math.max(latencyNanos, fetchNanos);
    leastSlack = Math.min(leastSlack, distance - (latencyNanos + intervalsNanos) / accessNanos);
    intervalsNanos += intervalNanos;
  }

  boolean holds() {
    return leastSlack <= 0;
  }

  /** How many accesses may pass before it holds. */
  double slack() {
    return leastSlack;
  }
}
