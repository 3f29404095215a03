package dev.tipjar.inference.speculation.strategy;

import dev.tipjar.inference.speculation.capture.CapturedStack;
import dev.tipjar.inference.speculation.capture.LiveFrames;
import dev.tipjar.inference.speculation.host.Host;
import dev.tipjar.inference.speculation.host.OutOfRoomException;
import dev.tipjar.inference.speculation.host.Timer;
import dev.tipjar.inference.speculation.interpreter.Interpreter;
import dev.tipjar.inference.speculation.interpreter.Model;
import dev.tipjar.inference.speculation.interpreter.Stop;
import dev.tipjar.inference.speculation.interpreter.Strand;
import dev.tipjar.inference.speculation.natives.PendingRead;
import dev.tipjar.inference.speculation.overlay.Values;
import java.lang.ref.SoftReference;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Serves requests. It tries the drivers on the stalled stack from the inside out until the horizon
 * is reached, so a short inner loop is followed by the loop around it, and passes over those that
 * have lately found nothing.
 */
public final class HintSearch {
  /** Keeping track of a hinted block takes about a sixty-fourth of its size. */
  private static final int HORIZON_PER_SPARE_HEAP = 4;

  private static final int LEAD_IN_FUEL = 1_000_000;

  /** What the thread gives a driver that has found hints before to find its first again. */
  private static final long TRUST_NANOS = 40_000_000;

  private final Host host;
  private final LiveFrames live;
  private final Ledger ledger;
  private final Timer timer;

  /** Soft between requests, so that decoded classes never stand in the application's way. */
  private SoftReference<Machine> idle;

  public HintSearch(Host host, Timer timer, LiveFrames live, Ledger ledger)
      throws ReflectiveOperationException {
    this.host = host;
    this.timer = timer;
    this.live = live;
    this.ledger = ledger;
    idle = new SoftReference<>(new Machine(host, ledger));
  }

  /** Books what earlier hints, now withdrawn, came to. */
  public void settle(FoundHints foundHints) {
    Machine machine = idle.get();
    for (FoundHints.Share share : foundHints.shares) {
      Driver driver = machine == null ? null : machine.drivers.find(share.driverKey());
      if (driver != null) {
        driver.settle(
            share.hints(),
            foundHints.usedShare(),
            foundHints.stallNanos,
            share.cpuNanos(),
            timer.nanos());
        ledger.report(driver.key, driver.report());
      }
    }
  }

  /** Looks for hints. Afterwards nothing of the application's is referred to. */
  public FoundHints serve(Request request) throws ReflectiveOperationException {
    Machine machine = idle.get();
    if (machine == null) {
      machine = new Machine(host, ledger);
      idle = new SoftReference<>(machine);
    }
    long horizonBytes =
        Math.min(host.horizonBytes(), HORIZON_PER_SPARE_HEAP * Math.max(1, host.spareHeapBytes()));
    FoundHints foundHints =
        new FoundHints(host.newBatch(), horizonBytes, request.stall().stallNanos());
    Run run = new Run(machine, timer, request, foundHints);
    int classesBefore = machine.classes.classesRead();
    machine.classes.nextGeneration();
    machine.classes.onRead(run);
    try {
      machine.reset(null);
      CapturedStack stack =
          new CapturedStack(
              live, request.frames(), request.stall(), machine.classes, machine.models);
      if (!stack.isEmpty()) {
        tryDrivers(run, stack, request.hold().thread());
      }
    } catch (OutOfRoomException beforeAnyDriver) {
      ledger.attempted(Reason.OUT_OF_MEMORY, 0, 0);
    } finally {
      boolean full = machine.classes.isFull();
      if (full && !foundHints.isFruitful()) {
        // The classes of other loops may be taking the room.
        idle.clear();
      }
      machine.classes.onRead(null);
      machine.reset(null);
      foundHints.seal(!full && machine.classes.classesRead() > classesBefore);
      ledger.spent(run.busyNanos());
    }
    return foundHints;
  }

  private void tryDrivers(Run run, CapturedStack stack, Thread thread) {
    Strand strand = start(run, stack, thread);
    List<Drivers.Candidate> candidates =
        strand == null ? List.of() : run.machine.drivers.on(strand);
    boolean anyProven = false;
    for (Drivers.Candidate candidate : candidates) {
      anyProven |= candidate.driver().isProven() && !candidate.driver().isResting(timer.nanos());
    }
    if (anyProven) {
      run.invest(TRUST_NANOS);
    }
    for (Drivers.Candidate candidate : candidates) {
      Driver driver = candidate.driver();
      if (driver.isResting(timer.nanos()) || (anyProven && driver.failedEarlier())) {
        continue;
      }
      strand = strand == null ? start(run, stack, thread) : strand;
      if (strand == null
          || strand.depth() < candidate.frame()
          || strand.code(candidate.frame()) != driver.code) {
        return;
      }
      boolean enough = attempt(run, stack, candidate, strand);
      if (enough || run.isOutOfTime() || run.isStale()) {
        return;
      }
      strand = null;
    }
  }

  /** Returns a fresh strand that stands at the thread's read, or null if it comes to none. */
  private static @Nullable Strand start(Run run, CapturedStack stack, Thread thread) {
    Machine machine = run.machine;
    machine.reset(thread);
    Strand strand = stack.toStrand(machine.heap);
    if (stack.isInRead()) {
      return strand;
    }
    strand.skip(Values.UNKNOWN);
    machine.files.missAt(run.leadInReads);
    Interpreter interpreter = machine.interpreter;
    Guesser guesser = new Guesser();
    long limit = interpreter.instructions() + LEAD_IN_FUEL;
    Stop stop = null;
    while (stop == null && interpreter.instructions() < limit) {
      stop = interpreter.run(strand, limit - interpreter.instructions());
      if (stop == Stop.UNKNOWN_BRANCH) {
        stop = guesser.seekReads(strand, Guesser.detour(strand, null));
      }
    }
    machine.journal.commit();
    run.leadInReads = machine.files.reads();
    return stop == Stop.WAITING ? strand : null;
  }

  private static void finishStalledCall(Run run, CapturedStack stack, Strand strand) {
    Machine machine = run.machine;
    PendingRead read = stack.pendingRead();
    long result = read == null ? Values.UNKNOWN : read.complete(machine.files, machine.heap);
    if (read != null && result == Model.WAIT) {
      if (!run.fetch(machine.files.miss())) {
        machine.files.pretendNextRead();
      }
      result = read.complete(machine.files, machine.heap);
    }
    strand.skip(result == Model.WAIT ? Values.UNKNOWN : result);
    machine.journal.commit();
  }

  /** Runs one driver and books it. Returns whether the request has had all it should get. */
  private boolean attempt(
      Run run, CapturedStack stack, Drivers.Candidate candidate, Strand strand) {
    Machine machine = run.machine;
    Driver driver = candidate.driver();
    if (stack.isInRead()) {
      finishStalledCall(run, stack, strand);
    }
    long busyBefore = run.busyNanos();
    long instructionsBefore = machine.interpreter.instructions();
    int classesBefore = machine.classes.classesRead();
    Attempt attempt = new Attempt(run, driver, strand.copyFrom(candidate.frame()));
    Reason reason;
    try {
      reason = attempt.run();
    } catch (OutOfRoomException full) {
      reason = Reason.OUT_OF_MEMORY;
    } catch (IndexOutOfBoundsException confused) {
      // A wrong guess can put a number where a reference belongs.
      reason = Reason.FAILED;
    }
    long nanos = run.busyNanos() - busyBefore;
    long instructions = machine.interpreter.instructions() - instructionsBefore;
    boolean fruitful = attempt.hints() >= Driver.WORTHWHILE_HINTS;
    if (!fruitful && !attempt.wasHeldAtStart()) {
      driver.unlearn();
    }
    boolean excused = machine.classes.classesRead() > classesBefore;
    if (fruitful) {
      // Reading classes is done once, and is not held against the loop that came first.
      run.foundHints.shares.add(
          new FoundHints.Share(driver.key, attempt.hints(), excused ? 0 : nanos));
    }
    driver.attempted(
        new Driver.Outcome(
            reason,
            attempt.hints(),
            instructions,
            nanos,
            machine.interpreter.unknowns().notRun(),
            run.isTorn()),
        excused,
        timer.nanos());
    ledger.attempted(reason, attempt.hints(), instructions);
    ledger.report(driver.key, driver.report());
    return fruitful && reason != Reason.LOOP_ENDED && reason != Reason.UNKNOWN_OFFSET;
  }
}
