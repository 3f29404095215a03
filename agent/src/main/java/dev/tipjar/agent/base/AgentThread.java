package dev.tipjar.agent.base;

import java.security.AccessController;
import java.security.PrivilegedAction;
import java.util.concurrent.ThreadFactory;

/**
 * A daemon thread that takes nothing from the thread that happened to create it, so it keeps no
 * application's class loader alive. The hooks ignore the files that such a thread opens.
 */
public final class AgentThread extends Thread {
  private static final ThreadGroup GROUP = newGroup();

  private AgentThread(String name, Runnable task) {
    super(GROUP, task, "tipjar-" + name, 0, false);
    setDaemon(true);
    setContextClassLoader(AgentThread.class.getClassLoader());
  }

  /** Creates one, not yet started. */
  @SuppressWarnings("removal") // Up to JDK 23 a thread inherits its creator's protection domains.
  public static Thread create(String name, Runnable task) {
    return AccessController.doPrivileged(
        new PrivilegedAction<Thread>() {
          @Override
          public Thread run() {
            return new AgentThread(name, task);
          }
        });
  }

  /** Creates such threads for a pool. */
  public static ThreadFactory factory(String name) {
    return new ThreadFactory() {
      @Override
      public Thread newThread(Runnable task) {
        return create(name, task);
      }
    };
  }

  /** Whether the calling thread is one. */
  public static boolean isCurrent() {
    return Thread.currentThread() instanceof AgentThread;
  }

  /** The program's handler of uncaught exceptions may end it, and so must hear of none of ours. */
  @Override
  public void run() {
    try {
      super.run();
    } catch (OutOfMemoryError ignored) {
      // There is no room for a message either.
    } catch (RuntimeException | Error e) {
      Log.warn(getName() + " has ended: " + e);
    }
  }

  /** A group beside the application's, so that {@code Thread.activeCount} stays as it was. */
  private static ThreadGroup newGroup() {
    ThreadGroup root = Thread.currentThread().getThreadGroup();
    while (root.getParent() != null) {
      root = root.getParent();
    }
    return new ThreadGroup(root, "tipjar");
  }
}
