package dev.tipjar.inference.speculation.strategy;

import dev.tipjar.cache.memory.InterruptFlag;
import dev.tipjar.cache.threads.Latch;
import dev.tipjar.inference.speculation.host.Timer;

/**
 * Keeps a stalled thread waiting while its future is being run, so that it neither changes the heap
 * under the interpreter nor overtakes it.
 *
 * <p>Two things end a wait. The <i>credit</i> is short at first and grows with each stall that a
 * new hint will remove, so the thread never gives much more time than it stands to gain. The
 * <i>limit</i> for one read is fixed, because the thread may be holding locks or serving a request.
 * The thread leaves by itself, whatever the speculating thread is doing. While there is credit it
 * waits again at later stalls, but not while classes are being read, and only after it has been
 * free for as long as the limit: a request that makes a few reads then meets one wait, not one for
 * each.
 */
public final class Hold {
  private static final long MILLISECOND = 1_000_000;
  private static final long LEAST_READ_LIMIT_NANOS = 20 * MILLISECOND;
  private static final int READ_LIMIT_STALLS = 4;

  /** A timed wait ends a little late, so it aims this part of the limit short of it. */
  private static final int LIMIT_PER_MARGIN = 10;

  private final Thread thread = Thread.currentThread();
  private final Latch firstWaitOver = new Latch();
  private final Latch released = new Latch();
  private final Timer timer;
  private final long startNanos;
  private volatile long creditNanos;
  private volatile boolean left;
  private volatile boolean promising;

  // Only the waiting thread uses these: when it last went on, and how much credit it has used.
  private long leftNanos;
  private long spentNanos;

  /** Whether a class has been read since the thread last asked. A race costs one wait at most. */
  private volatile boolean decoding;

  /** Made by the thread that will wait. */
  public Hold(Timer timer, long creditNanos) {
    this.timer = timer;
    this.creditNanos = creditNanos;
    startNanos = timer.nanos();
  }

  /** Returns the longest that one read may be held, on a device with stalls of this length. */
  public static long readLimitNanos(long stallNanos, long budgetNanos) {
    return Math.min(budgetNanos, Math.max(LEAST_READ_LIMIT_NANOS, READ_LIMIT_STALLS * stallNanos));
  }

  /**
   * Waits unless the thread has been interrupted, and returns how long it has been held here in
   * all.
   *
   * @param sinceNanos when the thread came to speculation, from which time the limit runs
   */
  public long await(long sinceNanos, long limitNanos) {
    boolean first = !left;
    if (!first && (!promising || sinceNanos - leftNanos < limitNanos)) {
      return 0;
    }
    boolean excused = !first && decoding;
    decoding = false;
    Latch end = first ? firstWaitOver : released;
    long waitingSince = timer.nanos();
    long endNanos = sinceNanos + limitNanos - limitNanos / LIMIT_PER_MARGIN;
    long millis = excused ? 0 : millisLeft(waitingSince, endNanos);
    while (millis > 0 && !InterruptFlag.isSet() && !timer.await(end, millis)) {
      millis = millisLeft(waitingSince, endNanos);
    }
    left = true;
    leftNanos = timer.nanos();
    spentNanos += leftNanos - waitingSince;
    return leftNanos - sinceNanos;
  }

  /** The credit is rounded up, and the limit down. */
  private long millisLeft(long waitingSince, long endNanos) {
    long now = timer.nanos();
    long credit = creditNanos - spentNanos - (now - waitingSince);
    return Math.min(credit + MILLISECOND - 1, endNanos - now) / MILLISECOND;
  }

  /** Ends this wait and all later ones. */
  public void release() {
    released.open();
    firstWaitOver.open();
  }

  /** Lets the thread go on from the stall at which its frames were taken. */
  void endFirstWait() {
    firstWaitOver.open();
  }

  /** Returns the thread that waits. */
  public Thread thread() {
    return thread;
  }

  /** Tells whether the thread has gone on from the stall at which its frames were taken. */
  boolean isOver() {
    return left || firstWaitOver.isOpen();
  }

  /** Tells whether the thread would have made the reads found so far sooner by itself. */
  boolean isOutpaced() {
    return timer.nanos() - startNanos >= creditNanos;
  }

  /** Notes that there is reason to expect hints, which makes later reads wait too. */
  void promise() {
    promising = true;
  }

  void readingClass() {
    decoding = true;
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Only the speculating thread writes it.
  void extend(long nanos) {
    creditNanos += nanos;
  }
}
