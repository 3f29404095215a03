package dev.tipjar.it.speculation;

import java.util.concurrent.locks.LockSupport;

/** What a test program can see of the agent's speculating thread. */
final class Speculating {
  /** The option that tells a program that speculation is going to start. */
  static final String EXPECTED = "-Dspeculation.expected=true";

  private static final String THREAD = "tipjar-speculation";

  private static volatile Thread thread;

  private Speculating() {}

  /** Always true, but unknown to speculation, which has no model of this native. */
  static boolean isReal() {
    return Runtime.getRuntime().maxMemory() > 0;
  }

  /** Returns once that thread has no request left, or at once if there is no such thread. */
  static void awaitIdle() {
    if (isReal()) {
      Thread found = thread == null ? find() : thread;
      thread = found;
      while (found != null && found.isAlive() && !isIdle(found)) {
        LockSupport.parkNanos(200_000);
      }
    }
  }

  /** Called between reads. The agent loads beside them, and this keeps them from running out. */
  static void allowToStart() {
    if (isReal() && thread == null && Boolean.getBoolean("speculation.expected")) {
      LockSupport.parkNanos(50_000_000);
    }
  }

  /** While it waits for data it parks with a time-out and no blocker. */
  private static boolean isIdle(Thread speculating) {
    return speculating.getState() == Thread.State.WAITING
        && LockSupport.getBlocker(speculating) != null;
  }

  private static Thread find() {
    ThreadGroup root = Thread.currentThread().getThreadGroup();
    while (root.getParent() != null) {
      root = root.getParent();
    }
    Thread[] all = new Thread[2 * root.activeCount()];
    for (int i = root.enumerate(all) - 1; i >= 0; i--) {
      if (all[i].getName().equals(THREAD)) {
        return all[i];
      }
    }
    return null;
  }
}
