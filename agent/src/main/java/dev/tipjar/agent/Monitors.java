package dev.tipjar.agent;

import java.util.function.BooleanSupplier;

/** Waiting on an application's thread, which must keep its interrupt and its permit to park. */
public final class Monitors {
  private Monitors() {}

  /** Waits on a monitor that the caller holds, until a condition holds or the time is up. */
  public static void await(Object monitor, long nanos, BooleanSupplier done) {
    long start = System.nanoTime();
    boolean interrupted = false;
    for (long left = nanos;
        left > 0 && !done.getAsBoolean();
        left = nanos - (System.nanoTime() - start)) {
      try {
        monitor.wait(left / 1_000_000 + 1);
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
