package dev.tipjar.agent;

import dev.tipjar.agent.base.AgentThread;
import dev.tipjar.agent.base.Log;
import dev.tipjar.agent.engine.PrefetchEngine;
import dev.tipjar.agent.os.HeapUsage;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;

/**
 * Empties the cache and stands aside while the program's heap is nearly full. It judges right after
 * each collection, which it learns of through a weak reference, since JMX would start too much.
 */
final class HeapWatch implements Runnable {
  private static final long RECHECK_MILLIS = 250;

  private final Lifecycle agent;
  private final PrefetchEngine engine;
  private final ReferenceQueue<Object> collections = new ReferenceQueue<>();
  private boolean asideNow;

  private HeapWatch(Lifecycle agent, PrefetchEngine engine) {
    this.agent = agent;
    this.engine = engine;
  }

  static void start(Lifecycle agent, PrefetchEngine engine) {
    AgentThread.create("heap", new HeapWatch(agent, engine)).start();
  }

  @Override
  public void run() {
    while (!agent.hasFailed()) {
      try {
        boolean collected = awaitCollection();
        agent.catchUp();
        if (asideNow ? HeapUsage.isAmple() : collected && HeapUsage.isShort()) {
          asideNow = !asideNow;
          engine.standAside(asideNow);
          Log.info(
              asideNow ? "paused, because the heap is nearly full" : "resumed: the heap has room");
        }
      } catch (InterruptedException e) {
        // An application that interrupts every thread does not mean this one.
      } catch (Throwable e) {
        agent.fail(e);
      }
    }
    agent.catchUp();
  }

  private boolean awaitCollection() throws InterruptedException {
    if (asideNow) {
      Thread.sleep(RECHECK_MILLIS);
      return false;
    }
    WeakReference<Object> canary = new WeakReference<>(new Object(), collections);
    try {
      return collections.remove(4 * RECHECK_MILLIS) != null;
    } finally {
      Reference.reachabilityFence(canary);
    }
  }
}
