package dev.tipjar.inference.speculation.strategy;

import dev.tipjar.inference.speculation.decode.Detour;
import dev.tipjar.inference.speculation.decode.Loop;
import dev.tipjar.inference.speculation.interpreter.Interpreter;
import dev.tipjar.inference.speculation.interpreter.Stop;
import dev.tipjar.inference.speculation.interpreter.Strand;
import dev.tipjar.inference.speculation.natives.Miss;
import dev.tipjar.inference.speculation.overlay.Snapshot;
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

  /** Data arrives roughly in order, so only the front of the queue is worth asking about. */
  private static final int LOOK_AHEAD = 8;

  private static final class Follower {
    final Strand strand;
    final int iteration;
    Snapshot writes;
    Miss miss;
    Outlook outlook;
    boolean probe;
    int misses;

    Follower(Strand strand, int iteration, Snapshot writes, Miss miss, Outlook outlook) {
      this.strand = strand;
      this.iteration = iteration;
      this.writes = writes;
      this.miss = miss;
      this.outlook = outlook;
    }
  }

  private final Run run;
  private final Machine machine;
  private final Driver driver;
  private final Guesser guesser = new Guesser();
  private final ArrayDeque<Follower> waiting = new ArrayDeque<>();

  Followers(Run run, Driver driver) {
    this.run = run;
    this.machine = run.machine;
    this.driver = driver;
  }

  boolean isEmpty() {
    return waiting.isEmpty();
  }

  boolean isFull() {
    return waiting.size() >= MAX_WAITING
        || (!waiting.isEmpty() && machine.journal.fullness() > 0.5);
  }

  /** Has the scout's iteration go on later, if that is likely to pay. Tells whether it will. */
  boolean fork(Strand scout, int driverFrame, Miss miss, int iteration) {
    Outlook outlook = driver.outlook(Drivers.place(scout, driverFrame));
    boolean promising = outlook.isPromising(run.stallNanos);
    if (!promising && !outlook.isProbeDue()) {
      return false;
    }
    Strand strand = scout.copyFrom(driverFrame);
    strand.watchDepth = 0;
    Follower follower = new Follower(strand, iteration, machine.journal.snapshot(), miss, outlook);
    follower.probe = !promising;
    waiting.add(follower);
    return true;
  }

  /** Drops the follower just forked, because the scout has seen the whole iteration itself. */
  void dropLast() {
    machine.journal.drop(waiting.removeLast().writes);
  }

  /** Resumes one follower whose data is there. Returns false if there is none. */
  boolean resumeOne() {
    Iterator<Follower> queue = waiting.iterator();
    for (int i = 0; i < LOOK_AHEAD && queue.hasNext(); i++) {
      Follower follower = queue.next();
      if (!follower.probe && !follower.outlook.isPromising(run.stallNanos)) {
        queue.remove();
        machine.journal.drop(follower.writes);
        return true;
      }
      if (follower.miss.hasArrived()) {
        queue.remove();
        resume(follower);
        return true;
      }
    }
    return false;
  }

  private void resume(Follower follower) {
    machine.journal.restore(follower.writes);
    long start = machine.interpreter.instructions();
    boolean missed = runToMiss(follower.strand, start + follower.outlook.fuel());
    Outlook previous = follower.outlook;
    long used = machine.interpreter.instructions() - start;
    if (missed) {
      follower.miss = machine.files.miss();
      follower.outlook = driver.outlook(Drivers.place(follower.strand, 0));
      boolean promising = follower.outlook.isPromising(run.stallNanos);
      follower.probe = !promising && follower.outlook.isProbeDue();
      boolean goesOn =
          (promising || follower.probe)
              && ++follower.misses < MAX_MISSES
              && run.harvest.fullness() < 2;
      boolean fresh = run.hint(follower.miss, follower.iteration, goesOn);
      // The rest of a recursive call holds the later iterations, which the scout has seen already.
      missed = fresh || driver.loop != null;
      if (goesOn && missed) {
        follower.writes = machine.journal.snapshot();
        waiting.add(follower);
      }
    }
    previous.record(missed, used);
    machine.journal.rollBack(0);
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
