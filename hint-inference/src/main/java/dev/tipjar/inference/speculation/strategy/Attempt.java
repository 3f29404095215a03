package dev.tipjar.inference.speculation.strategy;

import dev.tipjar.inference.speculation.interpreter.Interpreter;
import dev.tipjar.inference.speculation.interpreter.Strand;
import org.jspecify.annotations.Nullable;

/** Runs one driver ahead: the scout opens iterations while the followers finish earlier ones. */
final class Attempt {
  private static final int MAX_BLIND_ITERATIONS = 4;

  /** The kernel forgets a name within a second or so, and each file ahead may hold a descriptor. */
  private static final int MAX_FILES = 160;

  private static final long LEAST_BARREN_FUEL = 200_000;

  /**
   * Speculation may run one instruction without a hint for every so many nanoseconds of a stall.
   */
  private static final int STALL_NANOS_PER_INSTRUCTION = 20;

  /** Data that has not come in so many stalls is most likely not on its way. */
  private static final int LATE_STALLS = 4;

  private final Run run;
  private final Driver driver;
  private final Followers followers;
  private final Scout scout;
  private final Interpreter interpreter;
  private long hintsBefore;
  private int refusedNamesBefore;
  private long hintsSeen;
  private long lastHintAt;
  private int missedIterations;
  private int blindIterations;
  private boolean heldAtStart;

  Attempt(Run run, Driver driver, Strand strand) {
    this.run = run;
    this.driver = driver;
    interpreter = run.machine.interpreter;
    followers = new Followers(run, driver);
    scout = new Scout(run, driver, followers, strand);
    hintsBefore = Long.MAX_VALUE;
  }

  /** Returns the hints found for iterations after the current one. */
  long hints() {
    return Math.max(0, run.foundHints.hints() - hintsBefore - refusedNames());
  }

  private int refusedNames() {
    return run.foundHints.refusedNames() - refusedNamesBefore;
  }

  boolean wasHeldAtStart() {
    return heldAtStart;
  }

  Reason run() {
    long refusalsBefore = run.machine.files.refusals();
    scout.iterate(0);
    hintsBefore = run.foundHints.hints();
    refusedNamesBefore = run.foundHints.refusedNames();
    lastHintAt = interpreter.instructions();
    heldAtStart = !run.isTorn();
    Reason reason = null;
    long lastProgressNanos = run.nanos();
    while (!run.isOverdue()) {
      run.machine.checkRoom();
      reason = reason == null ? reasonToStop() : reason;
      boolean scouting = reason == null && !followers.isFull();
      if (scouting) {
        count(scout.iterate(run.nextIteration()));
      } else if (followers.isEmpty()) {
        break;
      }
      if (reason == Reason.HORIZON && followers.haveOnlyFilesOfTheirOwn()) {
        run.releaseThread();
      }
      // Asking the host about data is not free, and while the scout has room it hints faster.
      // That the thread has passed a follower is only an estimate, so it counts once data is late.
      boolean late = run.nanos() - lastProgressNanos > LATE_STALLS * run.stallNanos;
      if (scouting || followers.resumeOne() || (late && followers.dropPassed())) {
        lastProgressNanos = run.nanos();
      } else if (!run.pause(lastProgressNanos)) {
        break;
      }
    }

    boolean refused = refusedNames() > 0 || run.machine.files.refusals() > refusalsBefore;
    if (hints() < Driver.WORTHWHILE_HINTS && refused) {
      return Reason.FILE_REFUSED;
    }
    if (hints() < Driver.WORTHWHILE_HINTS && missedIterations > MAX_BLIND_ITERATIONS) {
      return Reason.SAME_READS;
    }
    return reason == null ? Reason.OUT_OF_TIME : reason;
  }

  private void count(Scout.Result result) {
    if (result == Scout.Result.MISSED) {
      missedIterations++;
      blindIterations = 0;
    } else if (result == Scout.Result.BLIND) {
      blindIterations++;
    }
  }

  private @Nullable Reason reasonToStop() {
    if (run.foundHints.hints() > hintsSeen) {
      hintsSeen = run.foundHints.hints();
      lastHintAt = interpreter.instructions();
    }
    if (scout.hasEnded()) {
      return blindIterations > 0 ? Reason.UNKNOWN_OFFSET : Reason.LOOP_ENDED;
    }
    if (missedIterations >= driver.quota
        || run.foundHints.fullness() >= 1
        || run.foundHints.files() >= MAX_FILES
        || run.machine.host.isTooFarAhead()) {
      return Reason.HORIZON;
    }
    if (blindIterations >= MAX_BLIND_ITERATIONS + missedIterations) {
      return Reason.UNKNOWN_OFFSET;
    }
    if (interpreter.instructions() - lastHintAt
        > LEAST_BARREN_FUEL + run.stallNanos / STALL_NANOS_PER_INSTRUCTION) {
      return Reason.NO_MISSES;
    }
    if (run.machine.journal.fullness() > 0.75) {
      return Reason.OUT_OF_MEMORY;
    }
    return run.isOutOfTime() || (heldAtStart && run.isLagging() && hints() > 0)
        ? Reason.OUT_OF_TIME
        : null;
  }
}
