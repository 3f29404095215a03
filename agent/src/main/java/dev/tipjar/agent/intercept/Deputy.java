package dev.tipjar.agent.intercept;

import dev.tipjar.agent.base.AgentThread;
import dev.tipjar.cache.threads.Gatekeeper;
import dev.tipjar.cache.threads.Latch;
import java.security.PrivilegedAction;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A thread that enters the engine for those that {@linkplain EngineEntry may not}, while they wait.
 * So a close or a lock near the end of a stack is still heard, and still succeeds.
 */
public final class Deputy implements Runnable {
  private static final long LOOK_NANOS = 250_000_000;

  private final Supervisor supervisor;
  private final ThreadStops stops;
  private final Thread thread = AgentThread.create("deputy", this);

  /** Guarded by this. */
  private @Nullable Errand newest;

  private static final class Errand {
    final PrivilegedAction<?> task;
    final Latch ended = new Latch();
    volatile boolean done;
    @Nullable Errand older;

    Errand(PrivilegedAction<?> task) {
      this.task = task;
    }
  }

  private Deputy(Supervisor supervisor, ThreadStops stops) {
    this.supervisor = supervisor;
    this.stops = stops;
  }

  static Deputy start(Supervisor supervisor, ThreadStops stops) {
    Gatekeeper.start(AgentThread.factory("gate"), 1);
    Deputy deputy = new Deputy(supervisor, stops);
    deputy.thread.start();
    return deputy;
  }

  /** Has a task done. If this overflows, the task has not begun and never will. */
  @SuppressWarnings("removal")
  public void perform(PrivilegedAction<?> task) {
    Errand errand = new Errand(task);
    ThreadDeath stopped = null;
    synchronized (this) {
      errand.older = newest;
      newest = errand;
    }
    while (!errand.done) {
      try {
        LockSupport.unpark(thread);
        errand.ended.await(Long.MAX_VALUE);
      } catch (StackOverflowError e) {
        // With no room to block, this loop is the wait. The deputy also looks by itself.
      } catch (ThreadDeath e) {
        stopped = e;
      }
    }
    if (stopped != null) {
      throw stopped;
    }
  }

  @Override
  public void run() {
    while (true) {
      try {
        Errand errand = takeOldest();
        if (errand != null) {
          attend(errand);
        } else {
          // An application that interrupts every thread must not set this one spinning.
          Thread.interrupted();
          LockSupport.parkNanos(LOOK_NANOS);
        }
        stops.reopenIfDue();
      } catch (Throwable e) {
        supervisor.fail(e);
      }
    }
  }

  private static void attend(Errand errand) {
    try {
      errand.task.run();
    } finally {
      errand.done = true;
      errand.ended.open();
    }
  }

  private synchronized @Nullable Errand takeOldest() {
    Errand next = null;
    Errand oldest = newest;
    while (oldest != null && oldest.older != null) {
      next = oldest;
      oldest = oldest.older;
    }
    if (next == null) {
      newest = null;
    } else {
      next.older = null;
    }
    return oldest;
  }
}
