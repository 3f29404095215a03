package dev.tipjar.agent.intercept;

import dev.tipjar.agent.base.AgentThread;
import dev.tipjar.agent.base.Privileged;
import dev.tipjar.cache.threads.Latch;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Empties the engine of the program's threads before {@code Thread.stop} strikes one, as it can up
 * to JDK 19. The warning is the construction of the {@code ThreadDeath}, which spares patching
 * {@code Thread} but does not say which thread is meant. So all are kept out, for a second.
 */
@SuppressWarnings("StaticGuardedByInstance") // There is one engine, and so one of these.
final class ThreadStops {
  /** A thread that stays inside for longer is waiting for storage that hangs. */
  private static final long LONGEST_WAIT_NANOS = 2_000_000_000;

  /** Ample for the stopping thread's few remaining steps. */
  private static final long CLOSED_NANOS = 1_000_000_000;

  private static final String AGENT_LOADER = "tipjar";

  // Guarded by this.
  private int waiting;
  private long reopenAtNanos;

  /** Closes the entry, and returns once every other thread of the program has been seen outside. */
  void prepare() {
    synchronized (this) {
      waiting++;
      EngineEntry.closed = true;
    }
    boolean vacated = false;
    try {
      vacated = EngineEntry.vacant || awaitVacancy();
    } finally {
      synchronized (this) {
        waiting--;
        EngineEntry.vacant = vacated;
        reopenAtNanos = System.nanoTime() + CLOSED_NANOS;
      }
    }
  }

  /** Opens the entry again once its time has come. */
  synchronized void reopenIfDue() {
    if (EngineEntry.closed && waiting == 0 && System.nanoTime() - reopenAtNanos > 0) {
      EngineEntry.vacant = false;
      EngineEntry.closed = false;
    }
  }

  private static boolean awaitVacancy() {
    long start = System.nanoTime();
    Set<Thread> inside = threadsInside(null);
    while (!inside.isEmpty() && System.nanoTime() - start < LONGEST_WAIT_NANOS) {
      // Looking stops every thread, so it is done less often as time goes on.
      new Latch().await(1 + (System.nanoTime() - start) / 10_000_000);
      inside = threadsInside(inside);
    }
    return inside.isEmpty();
  }

  /** Of the given threads, or with null of all the program's others. */
  @SuppressWarnings("ReferenceEquality")
  private static Set<Thread> threadsInside(@Nullable Set<Thread> among) {
    Map<Thread, StackTraceElement[]> stacks =
        new Privileged<Map<Thread, StackTraceElement[]>>() {
          @Override
          public Map<Thread, StackTraceElement[]> run() {
            return Thread.getAllStackTraces();
          }
        }.call();
    Set<Thread> inside = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Map.Entry<Thread, StackTraceElement[]> stack : stacks.entrySet()) {
      Thread thread = stack.getKey();
      boolean isProgram = thread != Thread.currentThread() && !(thread instanceof AgentThread);
      if (isProgram && (among == null || among.contains(thread)) && isInside(stack.getValue())) {
        inside.add(thread);
      }
    }
    return inside;
  }

  /** A thread that waits for the deputy, or to stop another, can bear being stopped. */
  private static boolean isInside(StackTraceElement[] stack) {
    boolean inside = false;
    for (StackTraceElement frame : stack) {
      String name = frame.getClassName();
      if (name.equals(Deputy.class.getName()) || name.equals(ThreadStops.class.getName())) {
        return false;
      }
      inside |= AGENT_LOADER.equals(frame.getClassLoaderName());
    }
    return inside;
  }
}
