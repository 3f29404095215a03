package dev.tipjar.agent.speculation;

import dev.tipjar.inference.speculation.SearchResult;

/**
 * Judges whether speculation is about to do much better than it has so far. It starts with cold
 * code and few iterations, so its first figures understate it. One thread at a time may use it.
 */
final class Prospects {
  /** Hints that cost more than this share of what they save will never remove most of the stall. */
  private static final double DEAR = 0.1;

  /**
   * A request that finds this many times the hints of any before shows that it is still growing.
   */
  private static final double GROWTH = 1.5;

  private long mostHints;
  private boolean settled;

  /** Takes in a request, and returns whether better figures are still to be expected. */
  boolean areRising(SearchResult result) {
    if (result.hints() == 0) {
      settled |= !result.cold();
    } else {
      settled |= result.costShare() > DEAR || result.hints() < GROWTH * mostHints;
      mostHints = Math.max(mostHints, result.hints());
    }
    return !settled;
  }
}
