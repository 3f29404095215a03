package dev.tipjar.cache.threads;

import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/**
 * Something that happens once, and that an application's thread waits for as for a {@link Signal}.
 */
public final class Latch implements BooleanSupplier {
  private final Signal signal = new Signal();
  private volatile boolean open;

  /** Whether the awaited thing has happened. */
  public boolean isOpen() {
    return open;
  }

  @Override
  public boolean getAsBoolean() {
    return open;
  }

  /** Releases every waiter, now and later. */
  public void open() {
    open = true;
    signal.signalAll();
  }

  /**
   * Waits for at most the given time, and returns whether the latch is open. An interrupt neither
   * ends the wait nor is lost.
   */
  public boolean await(long millis) {
    return open || signal.await(TimeUnit.MILLISECONDS.toNanos(millis), this);
  }
}
