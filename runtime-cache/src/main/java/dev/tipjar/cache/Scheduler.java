package dev.tipjar.cache;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.tipjar.cache.io.Fetch;
import dev.tipjar.cache.io.Fetcher;
import dev.tipjar.cache.plan.Planner;
import dev.tipjar.cache.plan.RangePlanner;
import dev.tipjar.cache.store.Buffers;
import dev.tipjar.cache.strategy.Chooser;
import dev.tipjar.cache.threads.Runner;
import dev.tipjar.cache.threads.Task;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Starts whatever the planners decide on, hinted reads first and ranges with the room that is left.
 */
final class Scheduler {
  private final Object lock;
  private final Runner runner;
  private final ReadEvents events;

  @GuardedBy("lock")
  private final Buffers buffers;

  @GuardedBy("lock")
  private final Fetcher fetcher;

  @GuardedBy("lock")
  private final Planner planner;

  @GuardedBy("lock")
  private final RangePlanner ranges;

  @GuardedBy("lock")
  private final Chooser chooser;

  Scheduler(
      Object lock,
      Runner runner,
      ReadEvents events,
      Buffers buffers,
      Fetcher fetcher,
      Planner planner,
      RangePlanner ranges,
      Chooser chooser) {
    this.lock = lock;
    this.runner = runner;
    this.events = events;
    this.buffers = buffers;
    this.fetcher = fetcher;
    this.planner = planner;
    this.ranges = ranges;
    this.chooser = chooser;
  }

  /** Takes in a task that has been performed, if there is one, and starts what can start now. */
  void schedule(@Nullable Task performed) {
    List<Task> tasks = new ArrayList<>();
    synchronized (lock) {
      if (performed != null) {
        performed.finish();
      }
      events.drain();
      if (performed instanceof Fetch fetch) {
        planner.fetched(fetch);
        chooser.fetched(fetch);
      }
      buffers.reap();
      fetcher.dispatch(tasks);
      int started;
      do {
        started = tasks.size();
        planner.plan(tasks);
        fetcher.dispatch(tasks);
      } while (tasks.size() > started);
      ranges.plan(tasks);
    }
    for (Task task : tasks) {
      runner.execute(
          new Runnable() {
            @Override
            public void run() {
              task.perform();
              schedule(task);
            }
          });
    }
  }
}
