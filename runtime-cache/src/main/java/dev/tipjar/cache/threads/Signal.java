package dev.tipjar.cache.threads;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;

/**
 * The one way for an application's thread to wait inside the agent. The wait ignores interrupts and
 * leaves the interrupt flag and the permit to park exactly as they are; {@link Gatekeeper} says
 * how. For something that happens only once, {@link Latch} is shorter.
 *
 * <p>Unlike {@code Object.wait} it releases no monitor, so wait outside the lock that the
 * signalling thread needs.
 */
public final class Signal {
  /** A bit for each gatekeeper at which a thread may be waiting for this signal. */
  private final AtomicInteger keepers = new AtomicInteger();

  /** Makes every waiter test its condition again. Call it after the change. It never blocks. */
  public void signalAll() {
    if (keepers.get() != 0) {
      Gatekeeper.openGates(keepers.getAndSet(0));
    }
  }

  /**
   * Waits until a condition holds or the time is up, and returns whether it holds. The condition is
   * tested on the calling thread, at each signal and at least ten times a second.
   */
  public boolean await(long nanos, BooleanSupplier done) {
    long start = System.nanoTime();
    while (!done.getAsBoolean()) {
      long left = nanos - (System.nanoTime() - start);
      if (left <= 0) {
        return false;
      }
      Gatekeeper.Gate gate = Gatekeeper.closedGate();
      if (gate != null) {
        enlist(gate.keeperBit());
        // A signal from now on opens this gate, and an earlier one has left its change to be seen.
        if (done.getAsBoolean()) {
          break;
        }
        gate.pass(left);
      }
    }
    return true;
  }

  private void enlist(int bit) {
    int seen = keepers.get();
    while (!keepers.compareAndSet(seen, seen | bit)) {
      seen = keepers.get();
    }
  }
}
