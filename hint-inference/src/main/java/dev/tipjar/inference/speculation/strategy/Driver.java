package dev.tipjar.inference.speculation.strategy;

import dev.tipjar.inference.speculation.decode.CallSite;
import dev.tipjar.inference.speculation.decode.Code;
import dev.tipjar.inference.speculation.decode.Loop;
import dev.tipjar.inference.speculation.decode.MethodInfo;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A loop, or a recursive method, whose iterations may each lead to a read, and all that has been
 * learnt about it. One that finds nothing rests, which leaves the search to the others.
 */
final class Driver {
  /** Fewer hints than this are no more than the next read of a chain. */
  static final int WORTHWHILE_HINTS = 2;

  private static final int FIRST_QUOTA = 48;
  private static final int LEAST_QUOTA = 8;
  private static final int MOST_QUOTA = 4096;
  private static final int MAX_STEP_DEPTH = 4;
  private static final int MAX_STRIKES = 8;

  /** How often in a row a proven loop may find nothing because its thread did not wait. */
  private static final int MAX_TORN_FAILURES = 3;

  private static final int MAX_PLACES = 256;
  private static final long FIRST_REACH = 150_000;
  private static final long LEAST_REST_NANOS = 5_000_000;
  private static final long MOST_REST_NANOS = 30_000_000_000L;

  /** A name that the host refuses now may be allowed as soon as its directory has been listed. */
  private static final long MOST_REST_AFTER_REFUSAL_NANOS = 250_000_000;

  /**
   * What one attempt came to and cost.
   *
   * @param notRun the methods that it could not run
   * @param torn whether the thread went on meanwhile, changing its heap
   */
  record Outcome(
      Reason reason,
      long hints,
      long instructions,
      long nanos,
      List<String> notRun,
      boolean torn) {}

  final long key;
  final Code code;

  /** Null for a method that iterates by calling itself. */
  final @Nullable Loop loop;

  /** How many iterations that miss the next attempt looks for. */
  int quota = FIRST_QUOTA;

  /**
   * How many frames above the loop a call is rolled back. At 0, a call that both advances a cursor
   * and reads would be repeated for ever.
   */
  int stepDepth;

  /** Whether the loop has an exit that depends on data, so that all hints may be in vain. */
  boolean mayLeaveEarly;

  private final String name;
  private final Map<Long, AfterMiss> afterMisses = new HashMap<>();
  private final Map<CallSite, Integer> abandoned = new HashMap<>();
  private long reach;
  private int strikes;
  private int tornFailures;
  private long restedSinceNanos;
  private long restNanos;

  private boolean proven;
  private long attempts;
  private long hints;
  private long instructions;
  private long cpuNanos;
  private long savedNanos;
  private Reason lastReason = Reason.LOOP_ENDED;
  private List<String> notModelled = List.of();

  Driver(long key, Code code, @Nullable Loop loop, MethodInfo user) {
    this.key = key;
    this.code = code;
    this.loop = loop;
    String where = user == code.method ? "" : " in " + code.method;
    name =
        user
            + (loop == null
                ? " (recursion)"
                : " (loop " + code.flow().numberOf(loop) + where + ")");
  }

  /** Starts as proven if it paid in an earlier run, and with a strike if it did not. */
  void recall(Ledger ledger) {
    Boolean paid = ledger.paidEarlier(name);
    if (paid != null) {
      proven = paid;
      strikes = paid ? 0 : 1;
    }
  }

  boolean isResting(long nowNanos) {
    return strikes > 0 && restNanos > 0 && nowNanos - restedSinceNanos < restNanos;
  }

  /** Whether it found hints when it was last tried. */
  boolean isProven() {
    return proven;
  }

  /**
   * Whether an earlier run found nothing here. A failure in this run only makes it rest, since that
   * may have been chance, such as a thread that went on too soon.
   */
  boolean failedEarlier() {
    return attempts == 0 && strikes > 0;
  }

  /** Returns how many instructions an iteration may take to its first miss. */
  long fuelToMiss() {
    return reach == 0 ? FIRST_REACH : Math.min(2 * FIRST_REACH, 3 * reach + 2_000);
  }

  void reachedMissAfter(long used) {
    reach = Math.max(reach, Math.max(1, used));
  }

  AfterMiss afterMiss(long place) {
    AfterMiss afterMiss = afterMisses.get(place);
    if (afterMiss == null) {
      if (afterMisses.size() == MAX_PLACES) {
        afterMisses.clear();
      }
      afterMiss = new AfterMiss();
      afterMisses.put(place, afterMiss);
    }
    return afterMiss;
  }

  /** Drops what was learnt while the heap was changing under the interpreter. */
  void unlearn() {
    afterMisses.clear();
    abandoned.clear();
    reach = 0;
  }

  /** Tells whether a call after a miss keeps running too long to be worth starting. */
  boolean skips(CallSite site) {
    return abandoned.getOrDefault(site, 0) >= 3;
  }

  void ranTooLong(CallSite site) {
    abandoned.put(site, abandoned.getOrDefault(site, 0) + 1);
  }

  /**
   * Books an attempt.
   *
   * @param excused whether it may have failed for a passing reason
   */
  void attempted(Outcome outcome, boolean excused, long nowNanos) {
    Reason reason = outcome.reason();
    attempts++;
    hints += outcome.hints();
    instructions += outcome.instructions();
    cpuNanos += outcome.nanos();
    lastReason = reason;
    if (outcome.hints() >= WORTHWHILE_HINTS) {
      proven = true;
      tornFailures = 0;
      return;
    }
    notModelled = outcome.notRun();
    reach = 0;
    abandoned.clear();
    if (proven
        && outcome.torn()
        && reason != Reason.LOOP_ENDED
        && ++tornFailures <= MAX_TORN_FAILURES) {
      return;
    }
    if (reason == Reason.SAME_READS) {
      stepDepth = (stepDepth + 1) % (MAX_STEP_DEPTH + 1);
    }
    if (!excused && !(reason == Reason.LOOP_ENDED && proven)) {
      boolean refused = reason == Reason.FILE_REFUSED;
      strike(outcome.nanos(), refused ? MOST_REST_AFTER_REFUSAL_NANOS : MOST_REST_NANOS, nowNanos);
    }
    proven = false;
  }

  /** Books what the hints of an attempt came to. */
  void settle(long settledHints, double usedShare, long stallNanos, long nanos, long nowNanos) {
    long saved = (long) (settledHints * usedShare * stallNanos);
    savedNanos += saved;

    if (usedShare >= 0.75) {
      quota = Math.min(MOST_QUOTA, mayLeaveEarly ? quota + quota / 2 : quota * 4);
    } else {
      quota = Math.max(LEAST_QUOTA, (int) (quota * usedShare));
    }
    if (usedShare < 0.25) {
      strike(nanos, MOST_REST_NANOS, nowNanos);
    } else {
      strikes = 0;
    }
  }

  /** Rests for a multiple of what the failure cost, so a hopeless loop takes a bounded share. */
  private void strike(long nanos, long mostRestNanos, long nowNanos) {
    strikes = Math.min(MAX_STRIKES, strikes + 1);
    restedSinceNanos = nowNanos;
    restNanos = Math.min(mostRestNanos, Math.max(LEAST_REST_NANOS, nanos) << strikes);
  }

  SiteReport report() {
    return new SiteReport(
        name, attempts, hints, instructions, cpuNanos, savedNanos, lastReason, notModelled);
  }
}
