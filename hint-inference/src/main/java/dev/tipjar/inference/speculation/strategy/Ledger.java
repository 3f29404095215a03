package dev.tipjar.inference.speculation.strategy;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The counters of speculation. Any thread may read them. */
public final class Ledger {
  private static final int MAX_SITES = 64;

  private final Map<Long, SiteReport> sites = new LinkedHashMap<>();
  private final Map<Reason, Long> reasons = new HashMap<>();
  private Map<String, Boolean> earlier = Map.of();
  private long hints;
  private long instructions;
  private long cpuNanos;

  synchronized void attempted(Reason reason, long newHints, long newInstructions) {
    reasons.put(reason, attempts(reason) + 1);
    hints += newHints;
    instructions += newInstructions;
  }

  synchronized void spent(long nanos) {
    cpuNanos += nanos;
  }

  /** Replaces the report on a site. The sites reported on longest ago make room. */
  synchronized void report(long key, SiteReport report) {
    sites.remove(key);
    sites.put(key, report);
    if (sites.size() > MAX_SITES) {
      sites.remove(sites.keySet().iterator().next());
    }
  }

  /** Takes what {@link #verdicts} returned in earlier runs. */
  public synchronized void assume(Map<String, Boolean> verdicts) {
    earlier = verdicts;
  }

  synchronized @Nullable Boolean paidEarlier(String site) {
    return earlier.get(site);
  }

  /**
   * Whether each site saved more than it cost. One whose hints are untested, or whose files were
   * refused, has no verdict.
   */
  public synchronized Map<String, Boolean> verdicts() {
    Map<String, Boolean> verdicts = new LinkedHashMap<>();
    for (SiteReport site : sites.values()) {
      boolean barren =
          site.hints() < Driver.WORTHWHILE_HINTS * site.attempts()
              && site.lastReason() != Reason.FILE_REFUSED;
      if (site.savedNanos() > 0 || barren) {
        verdicts.put(site.site(), site.savedNanos() > site.cpuNanos());
      }
    }
    return verdicts;
  }

  public synchronized List<SiteReport> sites() {
    return new ArrayList<>(sites.values());
  }

  /** Counts the attempts that ended for a reason. */
  public synchronized long attempts(Reason reason) {
    return reasons.getOrDefault(reason, 0L);
  }

  public synchronized long hints() {
    return hints;
  }

  public synchronized long instructions() {
    return instructions;
  }

  /** Returns the time that the speculating thread has been busy. */
  public synchronized long cpuNanos() {
    return cpuNanos;
  }
}
