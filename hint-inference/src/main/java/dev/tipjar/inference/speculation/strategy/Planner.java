package dev.tipjar.inference.speculation.strategy;

import dev.tipjar.inference.speculation.capture.CapturedStack;
import dev.tipjar.inference.speculation.capture.LiveFrames;
import dev.tipjar.inference.speculation.host.Host;
import dev.tipjar.inference.speculation.interpreter.Interpreter;
import dev.tipjar.inference.speculation.interpreter.Model;
import dev.tipjar.inference.speculation.interpreter.Stop;
import dev.tipjar.inference.speculation.interpreter.Strand;
import dev.tipjar.inference.speculation.natives.PendingRead;
import dev.tipjar.inference.speculation.overlay.OverlayFullException;
import dev.tipjar.inference.speculation.overlay.Values;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Serves requests. It tries the drivers on the stalled stack from the inside out until the horizon
 * is reached, so a short inner loop is followed by the loop around it, and passes over those that
 * have lately cost more than they saved.
 */
public final class Planner {
  private static final long MAX_CLASS_BYTES = 24 << 20;
  private static final int LEAD_IN_FUEL = 1_000_000;

  /** What the thread gives a driver that has found hints before to find its first again. */
  private static final long TRUST_NANOS = 40_000_000;

  private final Host host;
  private final LiveFrames live;
  private final Ledger ledger;
  private Machine machine;
  private Drivers drivers;

  public Planner(Host host, LiveFrames live, Ledger ledger) throws ReflectiveOperationException {
    this.host = host;
    this.live = live;
    this.ledger = ledger;
    drivers = new Drivers(ledger);
    machine = new Machine(host);
  }

  /** Books what an earlier harvest, now closed, came to. */
  public void settle(Harvest harvest) {
    for (Harvest.Share share : harvest.shares) {
      Driver driver = share.driver();
      driver.settle(share.hints(), harvest.usedShare(), harvest.stallNanos, share.cpuNanos());
      ledger.report(driver.key, driver.report());
    }
  }

  /** Looks for hints. Afterwards nothing of the application's is referred to. */
  public Harvest serve(Request request) throws ReflectiveOperationException {
    if (machine.classes.bytes() > MAX_CLASS_BYTES) {
      machine = new Machine(host);
      drivers = new Drivers(ledger);
    }
    Harvest harvest =
        new Harvest(host.newBatch(), host.horizonBytes(), request.stall().stallNanos());
    Run run = new Run(machine, request, harvest);
    int classesBefore = machine.classes.classesRead();
    machine.classes.nextGeneration();
    machine.classes.onRead(run);
    try {
      CapturedStack stack =
          new CapturedStack(
              live, request.frames(), request.stall(), machine.classes, machine.models);
      if (!stack.isEmpty()) {
        tryDrivers(run, stack, request.hold().thread());
      }
    } catch (OverlayFullException beforeAnyDriver) {
      ledger.attempted(Reason.OUT_OF_MEMORY, 0, 0);
    } finally {
      machine.classes.onRead(null);
      machine.reset(null);
      harvest.seal(machine.classes.classesRead() > classesBefore);
      ledger.spent(run.busyNanos());
    }
    return harvest;
  }

  private void tryDrivers(Run run, CapturedStack stack, Thread thread) {
    Strand strand = start(run, stack, thread);
    List<Drivers.Candidate> candidates = strand == null ? List.of() : drivers.on(strand);
    boolean anyProven = false;
    for (Drivers.Candidate candidate : candidates) {
      anyProven |= candidate.driver().isProven();
    }
    if (anyProven) {
      run.invest(TRUST_NANOS);
    }
    for (Drivers.Candidate candidate : candidates) {
      Driver driver = candidate.driver();
      if (driver.isResting() || (anyProven && driver.hasFailed())) {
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
  private @Nullable Strand start(Run run, CapturedStack stack, Thread thread) {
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

  private void finishStalledCall(Run run, CapturedStack stack, Strand strand) {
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
    } catch (OverlayFullException full) {
      reason = Reason.OUT_OF_MEMORY;
    } catch (IndexOutOfBoundsException confused) {
      // A wrong guess can put a number where a reference belongs.
      reason = Reason.FAILED;
    }
    long nanos = run.busyNanos() - busyBefore;
    long instructions = machine.interpreter.instructions() - instructionsBefore;
    boolean fruitful = attempt.hints() >= Driver.WORTHWHILE_HINTS;
    if (!attempt.wasHeldAtStart()) {
      driver.unlearn();
    }
    boolean excused = machine.classes.classesRead() > classesBefore;
    if (fruitful) {
      run.harvest.shares.add(new Harvest.Share(driver, attempt.hints(), nanos));
    } else if (reason != Reason.LOOP_ENDED
        && machine.interpreter.unknowns().nullDereferences() > 0) {
      Class<?> optimized = stack.optimizedClass(candidate.frame());
      if (optimized != null && driver.mayDeoptimize()) {
        host.deoptimize(optimized);
        excused = true;
      }
    }
    driver.attempted(
        reason,
        attempt.hints(),
        instructions,
        nanos,
        machine.interpreter.unknowns().notRun(),
        excused);
    ledger.attempted(reason, attempt.hints(), instructions);
    ledger.report(driver.key, driver.report());
    return fruitful && reason != Reason.LOOP_ENDED && reason != Reason.UNKNOWN_OFFSET;
  }
}
