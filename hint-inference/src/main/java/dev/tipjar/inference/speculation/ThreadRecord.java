package dev.tipjar.inference.speculation;

import dev.tipjar.inference.speculation.strategy.FoundHints;
import dev.tipjar.inference.speculation.strategy.Hold;
import org.jspecify.annotations.Nullable;

/**
 * One application thread's dealings with speculation: whether it is following the hints made for
 * it, and how soon it may ask again. That thread owns it, except while its request is being served.
 */
final class ThreadRecord {
  /** This many stalls in a row without a hinted block read mean that the hints are off track. */
  private static final int STRAY_STALLS = 6;

  private static final int MAX_STRAY_STALLS = 96;
  private static final int MAX_PAUSE_STALLS = 128;

  /** Failed attempts may hold a thread for one part in this many of the time that it stalls. */
  private static final int STALL_PER_ALLOWANCE = 128;

  private static final long MAX_ALLOWANCE_NANOS = 20_000_000;

  /** A wait on a monitor is rounded up to this, and the allowance then owes the excess. */
  private static final long WAIT_ROUNDING_NANOS = 1_000_000;

  private volatile @Nullable FoundHints foundHints;
  private long lastUnread;
  private int strayStalls;
  private int strayLimit = STRAY_STALLS;
  private int pauseStalls;
  private int stallsToSkip;
  private long allowanceNanos = MAX_ALLOWANCE_NANOS;
  private boolean fruitless;

  private long leastStallNanos = Long.MAX_VALUE;

  /** Notes a stall, and tells whether to speculate on it. Called with no request being served. */
  boolean wantsHints(long stallNanos) {
    allowanceNanos =
        Math.min(MAX_ALLOWANCE_NANOS, allowanceNanos + stallNanos / STALL_PER_ALLOWANCE);
    FoundHints last = foundHints;
    if (last != null && last.isFruitful()) {
      return hasLeft(last);
    }
    if (last != null && !fruitless) {
      fruitless = true;
      pauseStalls =
          last.wasWarmingUp() ? pauseStalls : Math.min(MAX_PAUSE_STALLS, 2 * pauseStalls + 1);
      stallsToSkip = pauseStalls;
    }
    return stallsToSkip-- <= 0;
  }

  /**
   * Speculation misses some reads. A stall among hints that are being used is no reason to restart.
   */
  private boolean hasLeft(FoundHints last) {
    pauseStalls = 0;
    long unread = last.batch().unreadBlocks();
    if (unread < lastUnread) {
      strayLimit = Math.min(MAX_STRAY_STALLS, Math.max(strayLimit, 3 * strayStalls));
    }
    strayStalls = unread == lastUnread ? strayStalls + 1 : 0;
    lastUnread = unread;
    // The thread may be in an iteration that it had begun before speculation got there.
    int ownIteration = last.batch().iterationBeingRead() < 1 ? 2 * last.hintsPerIteration() : 0;
    int limit = Math.min(MAX_STRAY_STALLS, Math.max(strayLimit, ownIteration));
    return unread <= last.residueBlocks() || strayStalls >= limit;
  }

  /** Tells whether to speculate at a marked method, which may be called very often. */
  boolean wantsHintsNow() {
    FoundHints last = foundHints;
    return (last != null && last.isFruitful()) ? !hasUnreadHints() : wantsHints(0);
  }

  /** Tells whether the last hints still have blocks to give. */
  boolean hasUnreadHints() {
    FoundHints last = foundHints;
    return last != null && last.batch().unreadBlocks() > last.residueBlocks();
  }

  /** Ends the last hints and returns them, withdrawing what is unread. */
  @Nullable FoundHints close() {
    FoundHints last = foundHints;
    foundHints = null;
    if (last != null) {
      last.close();
    }
    lastUnread = -1;
    strayStalls = 0;
    stallsToSkip = 0;
    fruitless = false;
    return last;
  }

  /** Tells whether no request of this thread has been served yet. */
  boolean isNew() {
    return foundHints == null;
  }

  boolean foundHints() {
    FoundHints last = foundHints;
    return last != null && last.isFruitful();
  }

  boolean foundNothing() {
    FoundHints last = foundHints;
    return last != null && !last.isFruitful();
  }

  void receive(FoundHints next) {
    foundHints = next;
  }

  /** Returns how long to wait for the first hint of a new request. */
  long graceNanos() {
    return foundHints() ? 2 * MAX_ALLOWANCE_NANOS : allowanceNanos;
  }

  /**
   * Returns how long a read may be held. That goes by the shortest stall that the thread has met,
   * since prefetching itself makes a device's stalls longer.
   */
  long readLimitNanos(long stallNanos, long budgetNanos) {
    leastStallNanos = Math.min(leastStallNanos, stallNanos);
    return Hold.readLimitNanos(leastStallNanos, budgetNanos);
  }

  /** Charges the wait for a request that has brought nothing, or nothing yet. */
  void waited(long nanos) {
    FoundHints last = foundHints;
    if (last == null || !last.isFruitful()) {
      allowanceNanos = Math.max(-WAIT_ROUNDING_NANOS, allowanceNanos - nanos);
    }
  }
}
