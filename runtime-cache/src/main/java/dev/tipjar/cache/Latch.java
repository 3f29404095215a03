package dev.tipjar.cache;

/**
 * Something that an application's thread can wait for without a trace. The JDK's latches park,
 * which can consume a permit meant for the application's own code; a monitor does not.
 */
public final class Latch {
  private volatile boolean open;

  /** Whether the awaited thing has happened. */
  public boolean isOpen() {
    return open;
  }

  /** Releases every waiter, now and later. */
  public synchronized void open() {
    open = true;
    notifyAll();
  }

  /**
   * Waits for at most the given time, and returns whether the latch is open. An interrupt ends the
   * wait and stays set, so that the caller's own blocking call meets it as it would have anyway.
   */
  public boolean await(long millis) {
    if (open || Thread.currentThread().isInterrupted()) {
      return open;
    }
    long deadline = System.nanoTime() + millis * 1_000_000;
    try {
      synchronized (this) {
        for (long left = millis; !open && left > 0; ) {
          wait(left);
          left = (deadline - System.nanoTime()) / 1_000_000;
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return open;
  }
}
