package dev.tipjar.it.differential;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.WeakHashMap;
import java.util.stream.Stream;

/**
 * The threads that programs run on. All are daemons, so that one that hangs cannot keep the JVM.
 */
final class Threads {
  /** Notes the calls of its override that come from the agent. The JDK makes some too, at times. */
  private static final class Overriding extends Thread {
    final Set<String> callers = Collections.synchronizedSet(new TreeSet<>());

    Overriding(Runnable task) {
      super(task);
    }

    @Override
    public void interrupt() {
      for (StackTraceElement frame : new Throwable().getStackTrace()) {
        if (frame.getClassName().matches("dev\\.tipjar\\.(agent|cache|inference)\\..*")) {
          callers.add(frame.toString());
        }
      }
      super.interrupt();
    }
  }

  /** The JVM lists only the others. */
  private static final Set<Thread> VIRTUAL =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  private Threads() {}

  /** Starts an ordinary thread, one that overrides {@code interrupt}, or a virtual one. */
  static Thread start(Dice dice, Runnable task) throws ReflectiveOperationException {
    int kind = dice.below(3);
    if (kind == 0 && Runtime.version().feature() >= 21) {
      Thread virtual =
          (Thread) Thread.class.getMethod("startVirtualThread", Runnable.class).invoke(null, task);
      VIRTUAL.add(virtual);
      return virtual;
    }
    return start(kind == 1 ? new Overriding(task) : new Thread(task));
  }

  static Thread start(Thread thread) {
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  /** Where every live thread is. */
  static String stacks() {
    List<Thread> all = new ArrayList<>(VIRTUAL);
    all.addAll(Thread.getAllStackTraces().keySet());
    StringBuilder text = new StringBuilder();
    for (Thread thread : all.stream().filter(Thread::isAlive).toList()) {
      text.append(thread).append('\n');
      Stream.of(thread.getStackTrace())
          .limit(16)
          .forEach(frame -> text.append("    ").append(frame).append('\n'));
    }
    return text.toString();
  }

  /** Clears this thread's interrupt, and says what could be seen of it. */
  static String takeInterrupt() {
    String calls =
        Thread.currentThread() instanceof Overriding self ? " with calls from " + self.callers : "";
    return (Thread.interrupted() ? "interrupted" : "not interrupted") + calls;
  }
}
