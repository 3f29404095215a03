package dev.tipjar.inference;

import dev.tipjar.cache.threads.Latch;
import dev.tipjar.cache.threads.Runner;
import java.util.ArrayDeque;

/** Keeps a cache's tasks until the test's own thread runs them. */
public final class QueuedRunner implements Runner {
  private final ArrayDeque<Runnable> tasks = new ArrayDeque<>();

  /** Runs every task, and those that they add. */
  public void drain() {
    while (!tasks.isEmpty()) {
      tasks.remove().run();
    }
  }

  @Override
  public void execute(Runnable task) {
    tasks.add(task);
  }

  @Override
  public void wake() {}

  @Override
  public void wakeSoon() {}

  @Override
  public boolean await(Latch latch) {
    drain();
    return latch.isOpen();
  }
}
