package dev.tipjar.inference.speculation.strategy;

import dev.tipjar.inference.speculation.decode.Detour;
import dev.tipjar.inference.speculation.decode.Loop;
import dev.tipjar.inference.speculation.host.HostFile;
import dev.tipjar.inference.speculation.interpreter.Interpreter;
import dev.tipjar.inference.speculation.interpreter.Stop;
import dev.tipjar.inference.speculation.interpreter.Strand;
import dev.tipjar.inference.speculation.natives.Miss;
import java.util.ArrayDeque;
import java.util.Iterator;

/**
 * Iterations that have stopped at a miss, each with its own stack and writes. When its data
 * arrives, one is resumed where it stopped, up to its next miss. So many searches descend level by
 * level together, and no instruction of an iteration runs twice.
 */
final class Followers {
  private static final int MAX_WAITING = 128;
  private static final int MAX_GUESSES = 32;
  private static final int MAX_MISSES = 256;

  /** The place of all followers that did not begin with a miss. */
  private static final long AFTER_HIT = 0;

  /** Data arrives roughly in order, so only the front of the queue is worth asking about. */
  private static final int LOOK_AHEAD = 8;

  private final Run run;
  private final Machine machine;
  private final Driver driver;
  private final Guesser guesser = new Guesser();
  private final ArrayDeque<Follower> waiting = new ArrayDeque<>();

  private boolean sharesFiles;
  private int resumed;

  Followers(Run run, Driver driver) {
    this.run = run;
    this.machine = run.machine;
    this.driver = driver;
  }

  boolean isEmpty() {
    return waiting.isEmpty();
  }

  /**
   * Tells whether every iteration began by opening a file, and the first have got to their reads.
   * What the rest need is in their own writes, so the thread can go on without disturbing them.
   */
  boolean haveOnlyFilesOfTheirOwn() {
    return !sharesFiles && resumed >= LOOK_AHEAD;
  }

  boolean isFull() {
    return waiting.size() >= MAX_WAITING
        || (!waiting.isEmpty() && machine.journal.fullness() > 0.5);
  }

  /**
   * Hints the first miss of the scout's iteration, and has the iteration go on later if that is
   * likely to pay. Tells whether it will.
   */
  boolean fork(Strand scout, int driverFrame, Miss miss, int iteration) {
    AfterMiss afterMiss = afterMiss(scout, driverFrame, miss);
    boolean promising = afterMiss.isPromising(run.stallNanos);
    boolean follows = promising || afterMiss.isProbeDue();
    run.hint(miss, afterMiss.trail.stretchBytes(), iteration, follows);
    if (!follows) {
      return false;
    }
    sharesFiles |= iteration > 0 && !miss.isOpening();
    Strand strand = scout.copyFrom(driverFrame);
    strand.watchDepth = 0;
    Follower follower =
        new Follower(strand, iteration, machine.journal.snapshot(strand.bytes()), miss, afterMiss);
    follower.probe = !promising;
    waiting.add(follower);
    return true;
  }

  /**
   * One call may read the inner nodes of a tree and its leaves. Their sizes often tell them apart.
   */
  private AfterMiss afterMiss(Strand strand, int driverFrame, Miss miss) {
    return driver.afterMiss(
        Drivers.place(strand, driverFrame) * 33 + Integer.numberOfLeadingZeros(miss.length()));
  }

  /**
   * Has an iteration go on later that has used up the scout's fuel on data that was there. It may
   * still miss further on, and whether that is worth finding is learnt as for any other follower.
   */
  void forkAfterHit(Strand scout, int driverFrame, Miss hit, int iteration) {
    AfterMiss afterMiss = driver.afterMiss(AFTER_HIT);
    boolean promising = afterMiss.isPromising(run.stallNanos);
    if (promising || afterMiss.isProbeDue()) {
      sharesFiles = true;
      Strand strand = scout.copyFrom(driverFrame);
      strand.watchDepth = 0;
      Follower follower =
          new Follower(strand, iteration, machine.journal.snapshot(strand.bytes()), hit, afterMiss);
      follower.probe = !promising;
      // There is no miss here for a trail to start from.
      follower.stretched = true;
      waiting.add(follower);
    }
  }

  /** Drops the follower just forked, because the scout has seen the whole iteration itself. */
  void dropLast() {
    Follower needless = waiting.removeLast();
    needless.afterMiss.record(0, 0, false);
    machine.journal.drop(needless.writes);
  }

  /** Resumes one follower whose data is there. Returns false if there is none. */
  boolean resumeOne() {
    Iterator<Follower> queue = waiting.iterator();
    for (int i = 0; i < LOOK_AHEAD && queue.hasNext(); i++) {
      Follower follower = queue.next();
      int stretch = follower.afterMiss.trail.stretchBytes();
      if (!follower.stretched && stretch > follower.head.length()) {
        // It was forked before the stretch was learnt.
        follower.stretched = true;
        run.hint(follower.head, stretch, follower.iteration, true);
      }
      if (!follower.probe
          && follower.runMisses == 0
          && !follower.afterMiss.isPromising(run.stallNanos)) {
        queue.remove();
        machine.journal.drop(follower.writes);
        return true;
      }
      if (follower.miss.hasArrived()) {
        queue.remove();
        int reached = run.iterationOfThread();
        // That the thread has passed it is only an estimate, so a cheap one runs all the same.
        if (follower.iteration < reached && follower.afterMiss.isCostly(run.stallNanos)) {
          machine.journal.drop(follower.writes);
        } else {
          resume(follower, reached >= 0 && follower.iteration <= reached + 1);
        }
        return true;
      }
    }
    return false;
  }

  /**
   * Drops those that the thread has passed while they waited. Their data may never come, as when
   * the thread has closed its file, and they would keep the others from being looked at.
   */
  boolean dropPassed() {
    int reached = run.iterationOfThread();
    boolean dropped = false;
    for (Iterator<Follower> queue = waiting.iterator(); reached >= 0 && queue.hasNext(); ) {
      Follower follower = queue.next();
      if (follower.iteration < reached && !follower.miss.hasArrived()) {
        queue.remove();
        machine.journal.drop(follower.writes);
        dropped = true;
      }
    }
    return dropped;
  }

  private void resume(Follower follower, boolean reachedByThread) {
    resumed++;
    machine.journal.restore(follower.writes);
    machine.files.watchRun(follower.head, follower.runEnd);
    long start = machine.interpreter.instructions();
    long beyondHead = machine.files.readsBeyondHead();
    boolean missed = runToMiss(follower.strand, start + follower.afterMiss.fuel());
    long used = machine.interpreter.instructions() - start;
    follower.raced |= reachedByThread && machine.files.readsBeyondHead() > beyondHead;
    follower.afterMiss.resumed(used);
    follower.instructions += used;
    follower.runEnd = machine.files.runEnd();
    boolean goesOn = false;
    if (missed) {
      follower.afterMiss.reachedMissAfter(used);
      follower.miss = machine.files.miss();
      goesOn = machine.files.continuesRun() ? continueRun(follower) : beginRun(follower);
    } else {
      endRun(follower, false);
    }
    if (goesOn && ++follower.misses < MAX_MISSES && run.foundHints.fullness() < 2) {
      follower.writes = machine.journal.snapshot(follower.strand.bytes());
      // While a trail is being learnt, a few finished runs are worth more than many begun.
      if (follower.runMisses > 0 && follower.afterMiss.trail.isLearning()) {
        waiting.addFirst(follower);
      } else {
        waiting.addLast(follower);
      }
    }
    machine.journal.rollBack(0);
  }

  private boolean continueRun(Follower follower) {
    // A miss within a stretch that is still on its way has been hinted already.
    follower.runMisses +=
        (run.hint(follower.miss, 0, follower.iteration, true) || !follower.stretched) ? 1 : 0;
    follower.instructionsToLastMiss = follower.instructions;
    return true;
  }

  private boolean beginRun(Follower follower) {
    AfterMiss there = afterMiss(follower.strand, 0, follower.miss);
    boolean promising = there.isPromising(run.stallNanos);
    follower.probe = !promising && there.isProbeDue();
    boolean follows = promising || follower.probe;
    // The rest of a recursive call holds the later iterations, which the scout has seen already.
    boolean found =
        run.hint(follower.miss, there.trail.stretchBytes(), follower.iteration, follows)
            || driver.loop != null;
    endRun(follower, found);
    follower.begin(follower.miss, there);
    return follows && found;
  }

  private static void endRun(Follower follower, boolean missedElsewhere) {
    if (!missedElsewhere && follower.head.file().state() == HostFile.State.REFUSED) {
      // The next file may be allowed, so this says nothing of what follows an open.
      return;
    }
    if (follower.raced && follower.runMisses == 0 && !missedElsewhere) {
      return;
    }
    AfterMiss afterMiss = follower.afterMiss;
    afterMiss.record(
        follower.runMisses + (missedElsewhere ? 1 : 0), follower.instructions, follower.stretched);
    // A stretch hides the misses by which its worth is measured.
    if (!follower.stretched && !follower.head.isOpening()) {
      afterMiss.trail.record(
          follower.runEnd - follower.head.offset(), follower.instructionsToLastMiss);
    }
  }

  /** Runs to the next miss. Returns false if the iteration or the fuel ends first. */
  private boolean runToMiss(Strand strand, long limit) {
    Interpreter interpreter = machine.interpreter;
    Loop loop = driver.loop;
    guesser.reset();
    int guesses = 0;
    Stop stop = null;
    while (interpreter.instructions() < limit) {
      if (stop == null) {
        stop = interpreter.run(strand, limit - interpreter.instructions());
      }
      if (stop == Stop.UNKNOWN_BRANCH) {
        Detour detour = Guesser.detour(strand, loop);
        if (!detour.forced() && ++guesses > MAX_GUESSES) {
          return false;
        }
        stop = guesser.seekReads(strand, detour);
      } else if (stop == Stop.CALLING || stop == Stop.LOOPED) {
        if (loop != null
            && (!loop.contains(strand.pc(0))
                || (stop == Stop.LOOPED && strand.pc(0) == loop.header()))) {
          return false;
        }
        stop = null;
      } else {
        return stop == Stop.WAITING;
      }
    }
    return false;
  }
}
