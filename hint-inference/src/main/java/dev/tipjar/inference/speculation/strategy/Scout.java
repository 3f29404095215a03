package dev.tipjar.inference.speculation.strategy;

import dev.tipjar.inference.speculation.decode.CallSite;
import dev.tipjar.inference.speculation.decode.Detour;
import dev.tipjar.inference.speculation.decode.Loop;
import dev.tipjar.inference.speculation.decode.Op;
import dev.tipjar.inference.speculation.interpreter.Interpreter;
import dev.tipjar.inference.speculation.interpreter.Stop;
import dev.tipjar.inference.speculation.interpreter.Strand;
import dev.tipjar.inference.speculation.natives.Miss;
import dev.tipjar.inference.speculation.overlay.Values;
import org.jspecify.annotations.Nullable;

/**
 * Runs the iterations of a driver as if they were independent, each up to its first miss.
 *
 * <p>A call that the driver makes is a <i>step</i>. A step that cannot be finished is rolled back
 * and its result is unknown, since a library's half-updated caches and buffers would derail every
 * later iteration. After the miss the scout is <i>thrifty</i>: the read delivers unknown bytes, and
 * all that matters is to reach the next iteration with its counters and cursors right, so any step
 * that takes long or branches on the data is given up.
 *
 * <p>Iteration 0 is the rest of the one in which the thread has stalled. Its real writes cannot be
 * rolled back, so the scout waits for its data and finishes it properly if it can.
 */
final class Scout {
  private static final int FIRST_ITERATION_FUEL = 300_000;
  private static final int FIRST_ITERATION_WAITS = 4;
  private static final int THRIFTY_STEP_FUEL = 1_000;
  private static final int THRIFTY_ITERATION_FUEL = 30_000;
  private static final int MAX_GUESSES = 64;

  /** An inner loop that goes round this often after the miss, without a read, only chews data. */
  private static final int IDLE_ROUNDS = 16;

  /** What an iteration came to. */
  enum Result {
    MISSED,
    /** It read, but the scout cannot tell where, or it lost its way before reading. */
    BLIND,
    NO_MISS
  }

  private final Run run;
  private final Machine machine;
  private final Interpreter interpreter;
  private final Driver driver;
  private final Followers followers;
  private final Strand strand;
  private final Guesser guesser = new Guesser();
  private boolean ended;

  private int iteration;
  private long start;
  private long limit;
  private int stepMark;
  private boolean thrifty;
  private boolean missed;
  private boolean forked;
  private boolean overrun;

  /** Whether the iteration has gone as the real one will, apart from the bytes that it lacks. */
  private boolean exact;

  private int waits;
  private int guesses;
  private int idleRounds;
  private long readsSeen;

  /** The strand's bottom frame is the driver's. */
  Scout(Run run, Driver driver, Followers followers, Strand strand) {
    this.run = run;
    this.machine = run.machine;
    this.interpreter = machine.interpreter;
    this.driver = driver;
    this.followers = followers;
    this.strand = strand;
    strand.watchCode = driver.loop == null ? driver.code : null;
    strand.watchDepth = driver.loop == null ? driverFrame() : driver.stepDepth;
  }

  boolean hasEnded() {
    return ended;
  }

  Result iterate(int number) {
    iteration = number;
    start = interpreter.instructions();
    limit = start + (number == 0 ? FIRST_ITERATION_FUEL : driver.fuelToMiss());
    stepMark = 0;
    thrifty = false;
    missed = false;
    forked = false;
    overrun = false;
    exact = true;
    guesses = 0;
    idleRounds = 0;
    guesser.reset();
    machine.files.takeLastHit();
    long blindBefore = machine.files.blindReads();
    Stop stop = null;
    while (!ended && !endsIteration(stop)) {
      stop = stop == null ? advance() : handle(stop);
    }
    machine.journal.commit();
    boolean blind = machine.files.blindReads() > blindBefore;
    if (forked && exact && !blind) {
      followers.dropLast();
    }
    return missed ? Result.MISSED : blind || guesses > 0 ? Result.BLIND : Result.NO_MISS;
  }

  private Stop advance() {
    long left = limit - interpreter.instructions();
    return left <= 0
        ? Stop.OUT_OF_FUEL
        : interpreter.run(strand, thrifty ? Math.min(left, THRIFTY_STEP_FUEL) : left);
  }

  private boolean endsIteration(@Nullable Stop stop) {
    Loop loop = driver.loop;
    if (stop == null) {
      return false;
    }
    if (stop == Stop.FINISHED || (loop != null && !loop.contains(strand.pc(0)))) {
      ended = true;
      return true;
    }
    if (loop != null) {
      return stop == Stop.LOOPED && strand.depth() == 0 && strand.pc(0) == loop.header();
    }
    if (stop == Stop.ENTERED || stop == Stop.RETURNED) {
      strand.watchDepth = driverFrame();
      return true;
    }
    // A recursive method may also loop over its children. A loop that only chews data is left
    // alone.
    return stop == Stop.LOOPED && missed && idleRounds == 0 && !exact;
  }

  private int driverFrame() {
    int frame = driver.loop == null ? strand.depth() : 0;
    while (strand.code(frame) != driver.code) {
      frame--;
    }
    return frame;
  }

  /** Deals with a stop. Returns another if that leads straight to one. */
  private @Nullable Stop handle(Stop stop) {
    return switch (stop) {
      case CALLING -> beginStep();
      case LOOPED -> innerLoop();
      case WAITING -> miss(machine.files.miss());
      case UNKNOWN_BRANCH -> guess();
      case OUT_OF_FUEL -> outOfFuel();
      case THROWN, BLOCKED -> abandonStep();
      default -> null;
    };
  }

  private @Nullable Stop beginStep() {
    stepMark = machine.journal.mark();
    if (iteration == 0 && strand.depth() == 0) {
      limit = Math.min(limit, interpreter.instructions() + THRIFTY_ITERATION_FUEL);
    }
    if (thrifty && driver.skips(stepSite())) {
      exact = false;
      strand.skip(Values.UNKNOWN);
    }
    return null;
  }

  private CallSite stepSite() {
    int frame = Math.min(strand.depth(), strand.watchDepth);
    return strand.code(frame).callSite(strand.pc(frame));
  }

  private @Nullable Stop innerLoop() {
    if (machine.files.reads() != readsSeen) {
      readsSeen = machine.files.reads();
      idleRounds = 0;
    }
    if (++idleRounds <= IDLE_ROUNDS || !(thrifty || iteration == 0)) {
      return null;
    }
    idleRounds = 0;
    exact = false;
    int depth = strand.depth();
    Detour detour =
        strand.code(depth).flow().pastLoop(strand.pc(depth), depth == 0 ? driver.loop : null);
    return Guesser.take(strand, detour);
  }

  private @Nullable Stop miss(Miss miss) {
    if (iteration == 0 && !thrifty && waits++ < FIRST_ITERATION_WAITS && run.fetch(miss)) {
      return null;
    }
    if (!thrifty && iteration > 0) {
      driver.reachedMissAfter(interpreter.instructions() - start);
    }
    if (!missed && !thrifty) {
      forked = followers.fork(strand, driverFrame(), miss, iteration);

    } else if (exact || !missed) {
      run.hint(miss, 0, iteration, false);
    }
    missed = true;
    becomeThrifty();
    if (miss.isOpening()) {
      return abandonStep();
    }
    machine.files.pretendNextRead();
    return null;
  }

  private void becomeThrifty() {
    if (!thrifty) {
      thrifty = true;
      limit = interpreter.instructions() + THRIFTY_ITERATION_FUEL;
    }
  }

  private @Nullable Stop guess() {
    Detour detour = Guesser.detour(strand, driver.loop);
    if (detour.forced()) {
      // Forced only by the wish to stay in the loop, which the real thread may well leave.
      driver.mayLeaveEarly |= strand.depth() == 0 && !Guesser.detour(strand, null).forced();
      return Guesser.take(strand, detour);
    }
    exact = false;
    guesses++;
    if (strand.depth() > strand.watchDepth && (thrifty || guesses > MAX_GUESSES)) {
      return abandonStep();
    }
    return thrifty ? Guesser.take(strand, detour) : guesser.seekReads(strand, detour);
  }

  private @Nullable Stop outOfFuel() {
    boolean spent = thrifty && interpreter.instructions() >= limit;
    if (spent && (strand.depth() == 0 || driver.loop == null || overrun)) {
      // A very long inner loop full of reads: the followers have its first miss, and it is a driver
      // too.
      ended = true;
      return null;
    }
    if (spent) {
      overrun = true;
      strand.unwindTo(0);
      strand.skip(Values.UNKNOWN);
      limit = interpreter.instructions() + THRIFTY_STEP_FUEL;
      exact = false;
      return null;
    }
    boolean inStep = strand.depth() > strand.watchDepth;
    if (inStep && thrifty && !stepSite().stalled) {
      driver.ranTooLong(stepSite());
    }
    Miss hit = machine.files.takeLastHit();
    if (!thrifty && iteration > 0 && hit != null) {
      followers.forkAfterHit(strand, driverFrame(), hit, iteration);
    }
    becomeThrifty();
    return inStep ? abandonStep() : null;
  }

  private @Nullable Stop abandonStep() {
    exact = false;
    int frame = Math.min(strand.depth(), strand.watchDepth);
    strand.unwindTo(frame);
    int operation = strand.code(frame).operation(strand.pc(frame));
    if (operation == Op.THROW) {
      return strand.leave(Values.UNKNOWN);
    }
    if (operation == Op.INVOKE) {
      machine.journal.rollBack(stepMark);
    }
    strand.skip(Values.UNKNOWN);
    return null;
  }
}
