package dev.tipjar.inference.speculation.strategy;

import java.util.concurrent.TimeUnit;

/**
 * Keeps the stalled thread waiting while its future is being run, because a heap that changes under
 * the interpreter derails it. The wait is short at first and grows with each stall that a new hint
 * will remove, so the thread never gives much more time than it stands to gain. When the time is up
 * the thread leaves by itself, whatever the speculating thread is doing.
 *
 * <p>It waits on a monitor, since parking could use up a permit meant for the application's code.
 */
public final class Hold {
  private final Thread thread;
  private final long startNanos = System.nanoTime();
  private final long longestNanos;
  private volatile long grantedNanos;
  private volatile boolean over;

  /** Made by the thread that will wait. */
  public Hold(long grantedNanos, long longestNanos) {
    this.thread = Thread.currentThread();
    this.grantedNanos = grantedNanos;
    this.longestNanos = longestNanos;
  }

  /** Waits, unless the thread is interrupted, whose flag is kept. Returns how long. */
  public synchronized long await() {
    while (!over && !thread.isInterrupted()) {
      long left = Math.min(grantedNanos, longestNanos) - (System.nanoTime() - startNanos);
      if (left <= 0) {
        break;
      }
      try {
        TimeUnit.NANOSECONDS.timedWait(this, left);
      } catch (InterruptedException e) {
        thread.interrupt();
      }
    }
    over = true;
    return System.nanoTime() - startNanos;
  }

  public synchronized void release() {
    over = true;
    notifyAll();
  }

  Thread thread() {
    return thread;
  }

  boolean isOver() {
    return over;
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Only the speculating thread writes it.
  void extend(long nanos) {
    grantedNanos += nanos;
  }
}
