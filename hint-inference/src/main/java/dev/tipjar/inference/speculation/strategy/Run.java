package dev.tipjar.inference.speculation.strategy;

import dev.tipjar.inference.speculation.host.Timer;
import dev.tipjar.inference.speculation.natives.Miss;

/** The serving of one request: its clock, its hints and the thread that waits for them. */
final class Run implements Runnable {
  private static final long POLL_NANOS = 100_000;
  private static final long LEAST_PATIENCE_NANOS = 100_000_000;
  private static final long STALE_NANOS = 100_000_000;
  private static final int PATIENCE_STALLS = 20;

  final Machine machine;
  final FoundHints foundHints;
  final long stallNanos;

  /**
   * For a thread that is not yet in a read, the number of the read that its drivers are found at.
   */
  long leadInReads;

  private final Request request;
  private final Timer timer;
  private final long startNanos;
  private long idleNanos;
  private int iteration;
  private boolean invested;

  Run(Machine machine, Timer timer, Request request, FoundHints foundHints) {
    this.timer = timer;
    startNanos = timer.nanos();
    this.machine = machine;
    this.request = request;
    this.foundHints = foundHints;
    stallNanos = request.stall().stallNanos();
    invested = request.patient() || request.expectant();
  }

  long nanos() {
    return timer.nanos();
  }

  /** Called before a class is read. That is too slow to wait for while there is nothing to show. */
  @Override
  public void run() {
    request.hold().readingClass();
    if (!invested) {
      request.hold().endFirstWait();
    }
  }

  /** Returns the time spent so far, without that spent waiting for data. */
  long busyNanos() {
    return timer.nanos() - startNanos - idleNanos;
  }

  boolean isOutOfTime() {
    return timer.nanos() - startNanos > request.budgetNanos();
  }

  /** Tells whether the thread went on so long ago that a new capture would be better. */
  boolean isStale() {
    return isTorn() && busyNanos() > STALE_NANOS;
  }

  /** Iterations that have begun may be finished after the budget is spent, up to this point. */
  boolean isOverdue() {
    return timer.nanos() - startNanos > Request.BUDGETS_TO_FINISH * request.budgetNanos();
  }

  /** Tells whether the thread has gone on, so that its heap is changing. */
  boolean isTorn() {
    return request.hold().isOver();
  }

  /** Tells whether the thread has gone on, and hints come more slowly than it could read alone. */
  boolean isLagging() {
    return isTorn() && request.hold().isOutpaced();
  }

  /** Estimates the last iteration that the thread has begun since it went on, or returns -1. */
  int iterationOfThread() {
    return isTorn() ? foundHints.batch().iterationBeingRead() : -1;
  }

  /** Lets the thread go on early, unless it has asked to wait for all hints. */
  void releaseThread() {
    if (!request.patient()) {
      request.hold().release();
    }
  }

  int nextIteration() {
    return ++iteration;
  }

  /**
   * Hints a read, and the bytes that usually follow it up to {@code stretchBytes}. If that is new,
   * the thread waits a stall longer for more.
   */
  boolean hint(Miss miss, int stretchBytes, int ofIteration, boolean awaited) {
    long length = Math.min(stretchBytes, miss.isOpening() ? 0 : miss.file().size() - miss.offset());
    boolean stretched = length > miss.length();
    boolean fresh =
        foundHints.add(
            stretched ? new Miss(miss.file(), miss.offset(), (int) length) : miss,
            ofIteration,
            awaited);
    if (fresh && stretched) {
      foundHints.padded((length - miss.length()) / 2);
    }
    if (fresh && ofIteration > 0) {
      invest(stallNanos);
    }
    return fresh;
  }

  /** Lets the thread wait longer, since there is reason to expect hints. */
  void invest(long nanos) {
    invested = true;
    request.hold().promise();
    request.hold().extend(nanos);
  }

  /** Fetches what the thread is about to read anyway, and waits. Returns whether it came. */
  boolean fetch(Miss miss) {
    if (foundHints.add(miss, 0, true)) {
      request.hold().extend(stallNanos);
    }
    long since = timer.nanos();
    while (!miss.hasArrived()) {
      if (!pause(since)) {
        return false;
      }
    }
    return true;
  }

  /** Waits a moment for data. Returns false if none has come for too long. */
  boolean pause(long lastArrivalNanos) {
    long now = timer.nanos();
    if (isOverdue()
        || now - lastArrivalNanos > Math.max(LEAST_PATIENCE_NANOS, PATIENCE_STALLS * stallNanos)) {
      return false;
    }
    timer.pause(Math.max(POLL_NANOS, stallNanos / 16));
    idleNanos += timer.nanos() - now;
    return true;
  }
}
