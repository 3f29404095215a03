package dev.tipjar.agent.engine;

import dev.tipjar.agent.base.AgentThread;
import dev.tipjar.agent.intercept.Supervisor;
import dev.tipjar.cache.memory.InterruptFlag;
import dev.tipjar.cache.threads.Gatekeeper;
import dev.tipjar.cache.threads.Latch;
import dev.tipjar.cache.threads.Runner;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The engine's threads: one scheduler, and a worker for each blocking call in progress. Devices
 * limit their own reads, so the pool's limit is a backstop, unless the process may have few
 * threads. Any failure on them is reported.
 */
final class Workers implements Runner, Executor {

  private static final long IDLE_WORKER_SECONDS = 5;

  /** After this a reader stops waiting for a prefetch and makes its own system call. */
  private static final long JOIN_MILLIS = 5000;

  private static final long JOIN_STEP_MILLIS = 100;

  /** Keepers are threads too, and so are few where workers must be. */
  private static final int WORKERS_PER_KEEPER = 4;

  /** A full pool that has started nothing for this long is held by a device that hangs. */
  private static final long JAMMED_NANOS = 500_000_000;

  private static final long POLL_NANOS = 2_000_000;
  private static final int IDLE_POLLS = 4;
  private static final long CHORE_NANOS = 500_000_000;

  private final Supervisor supervisor;
  private final ThreadPoolExecutor pool;
  private final Queue<Runnable> overflow = new ConcurrentLinkedQueue<>();
  private final Queue<Runnable> unsubmitted = new ConcurrentLinkedQueue<>();
  private final Thread scheduler;
  private volatile boolean wanted;
  private volatile boolean asleep;
  private volatile boolean stopped;
  private volatile long lastStartNanos = System.nanoTime();

  /**
   * Creates the threads, not yet started.
   *
   * @param schedule what the scheduler runs when it is woken
   * @param chores what it runs twice a second
   * @param last what it runs when it is stopped
   */
  Workers(
      Supervisor supervisor, int maxWorkers, Runnable schedule, Runnable chores, Runnable last) {
    this.supervisor = supervisor;
    pool =
        new ThreadPoolExecutor(
            0,
            maxWorkers,
            IDLE_WORKER_SECONDS,
            TimeUnit.SECONDS,
            new SynchronousQueue<>(),
            AgentThread.factory("worker"));
    scheduler =
        AgentThread.create(
            "scheduler",
            new Runnable() {
              @Override
              public void run() {
                try {
                  loop(schedule, chores);
                  submitWaiting();
                } catch (Throwable e) {
                  supervisor.fail(e);
                }
                finish(last);
              }
            });
  }

  void start() {
    Gatekeeper.start(AgentThread.factory("gate"), pool.getMaximumPoolSize() / WORKERS_PER_KEEPER);
    scheduler.start();
  }

  /** Ends the scheduler. Work in progress finishes, and idle workers time out. */
  void stop() {
    stopped = true;
    LockSupport.unpark(scheduler);
  }

  @Override
  public void execute(Runnable task) {
    if (AgentThread.isCurrent() || stopped) {
      submit(task);
    } else if (!pool.getQueue().offer(guarded(task))) {
      // No worker is idle. Starting one can park, which a thread of the program must not.
      unsubmitted.add(task);
      LockSupport.unpark(scheduler);
    }
  }

  private void submit(Runnable task) {
    try {
      pool.execute(guarded(task));
    } catch (RejectedExecutionException full) {
      overflow.add(task);
      wakeSoon();
    }
  }

  @Override
  public void wake() {
    wanted = true;
    LockSupport.unpark(scheduler);
  }

  @Override
  public void wakeSoon() {
    if (!wanted) {
      wanted = true;
      if (asleep) {
        LockSupport.unpark(scheduler);
      }
    }
  }

  @Override
  public boolean await(Latch latch) {
    for (long waited = 0; waited < JOIN_MILLIS && !isJammed(); waited += JOIN_STEP_MILLIS) {
      // Whoever interrupts a channel's reader waits until that reader has left the channel.
      if (InterruptFlag.isSet() || latch.await(JOIN_STEP_MILLIS)) {
        break;
      }
    }
    return latch.isOpen();
  }

  /** Whether a fetch that was handed over may never be performed. */
  private boolean isJammed() {
    return stopped || (!overflow.isEmpty() && System.nanoTime() - lastStartNanos > JAMMED_NANOS);
  }

  /** While reads are coming it looks every two milliseconds, so that they need not wake it. */
  private void loop(Runnable schedule, Runnable chores) {
    long lastChores = System.nanoTime();
    int idlePolls = 0;
    while (!stopped) {
      submitWaiting();
      idlePolls = wanted ? 0 : Math.min(IDLE_POLLS, idlePolls + 1);
      if (idlePolls == 0) {
        wanted = false;
        schedule.run();
      }
      // The last worker may have gone idle just before a task was put here.
      if (!overflow.isEmpty()) {
        offerNothing();
      }
      boolean busy = idlePolls < IDLE_POLLS;
      if (System.nanoTime() - lastChores >= CHORE_NANOS) {
        lastChores = System.nanoTime();
        Window.endLeases();
        chores.run();
      }
      asleep = !busy;
      if (busy || !wanted) {
        // An application that interrupts every thread must not set this one spinning.
        Thread.interrupted();
        LockSupport.parkNanos(busy ? POLL_NANOS : CHORE_NANOS);
      }
      asleep = false;
    }
  }

  private void submitWaiting() {
    for (Runnable task = unsubmitted.poll(); task != null; task = unsubmitted.poll()) {
      submit(task);
    }
  }

  /** A worker that takes this goes on to the overflow. */
  private void offerNothing() {
    try {
      pool.execute(guarded(null));
    } catch (RejectedExecutionException stillFull) {
      // Whichever worker ends first will look there.
    }
  }

  /** The failure may have been a full heap, which is when giving back matters most. */
  private static void finish(Runnable last) {
    while (true) {
      try {
        last.run();
        return;
      } catch (OutOfMemoryError e) {
        Thread.interrupted();
        LockSupport.parkNanos(CHORE_NANOS);
      } catch (RuntimeException | Error e) {
        // The same fault as before, most likely, and that has had its line.
        return;
      }
    }
  }

  private Runnable guarded(@Nullable Runnable task) {
    return new Runnable() {
      @Override
      public void run() {
        try {
          Runnable first = task != null ? task : overflow.poll();
          for (Runnable next = first; next != null; next = overflow.poll()) {
            lastStartNanos = System.nanoTime();
            next.run();
          }
        } catch (Throwable e) {
          supervisor.fail(e);
        }
      }
    };
  }
}
