package dev.tipjar.agent.cluster;

import dev.tipjar.agent.base.AgentThread;
import dev.tipjar.agent.intercept.Supervisor;
import dev.tipjar.cache.device.Device;
import dev.tipjar.cache.threads.Signal;

/** What all parts of the client share. Its monitor is their one lock. */
final class Shared {
  final Counters counters = new Counters();
  final PageMap pages = new PageMap();
  final Members members = new Members(pages);
  final Spill spill = new Spill(this);

  /** What the application's threads wait for, without the lock. */
  final Signal changes = new Signal();

  /** The cache's queue for reads from global memory. */
  final Device network;

  private final Supervisor supervisor;
  private final Runnable wakePlanner;

  /** PGMS's B, here for each disk: the most reads that this agent has waiting for one. */
  volatile int depth;

  volatile long timeoutMillis;
  volatile boolean provesReplicas;
  volatile boolean stopped;

  /** The mean time from asking a node to read to its answer. */
  double stageNanos;

  private final long unhurriedBytes;
  private long firstViewDeadlineNanos;

  Shared(Device network, long cacheBytes, Supervisor supervisor, Runnable wakePlanner) {
    unhurriedBytes = cacheBytes / 4 * 3;
    this.network = network;
    this.supervisor = supervisor;
    this.wakePlanner = wakePlanner;
  }

  /** Wakes the planner, and the readers that wait for a page. */
  void changed() {
    changes.signalAll();
    wakePlanner.run();
  }

  /**
   * Called without the lock before a read of local storage. Blocks that are evicted before any node
   * is connected must be read again, so a program that is about to fill its cache so early waits
   * for the first attempt to connect: once, and for two time-outs at most.
   */
  void awaitFirstView() {
    long leftNanos;
    synchronized (this) {
      if (counters.storageBytes < unhurriedBytes || members.hasView()) {
        return;
      }
      if (firstViewDeadlineNanos == 0) {
        firstViewDeadlineNanos = System.nanoTime() + 2 * timeoutMillis * 1_000_000;
      }
      leftNanos = firstViewDeadlineNanos - System.nanoTime();
    }
    changes.await(leftNanos, this::hasTriedToConnect);
  }

  private synchronized boolean hasTriedToConnect() {
    return members.hasView() || members.all().stream().noneMatch(Peer::isUntried);
  }

  /** Starts a thread whose failure switches the agent off. */
  void start(String name, Runnable task) {
    Runnable guarded =
        () -> {
          try {
            task.run();
          } catch (Throwable e) {
            supervisor.fail(e);
          }
        };
    AgentThread.create("cluster-" + name, guarded).start();
  }

  /** Sleeps on one of the client's threads. An interrupt there is the application's, and moot. */
  static void pause(long millis) {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException ignored) {
      // The caller looks again at whatever it was waiting for.
    }
  }
}
