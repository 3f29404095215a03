package dev.tipjar.agent.intercept;

import dev.tipjar.agent.AgentThread;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The hooks on everything but reads. Each keeps the little that must be known from the start, and
 * passes the event to the engine if there is one. None lets an exception out.
 */
public final class Interceptor extends ReadHooks {
  private static final int RANDOM_ACCESS_WRITE = 2;
  private static final int MAP_READ_WRITE = 1;

  private final ListedDirectories listed = new ListedDirectories();
  private final StallWatch watch = new StallWatch();
  private final TinyWatch tinyWatch;
  private volatile @Nullable Engine engine;

  /** Creates hooks for which an operation that takes {@code slowNanos} is a stall. */
  public Interceptor(long slowNanos, String consistency, Supervisor supervisor) {
    super(slowNanos, supervisor);
    tinyWatch = new TinyWatch(consistency);
  }

  /** The application's open descriptors. */
  public Handles handles() {
    return handles;
  }

  /** The directories that it has listed. */
  public ListedDirectories listed() {
    return listed;
  }

  /** Sends events to an engine from now on. */
  public void connect(Engine loaded) {
    engine = loaded;
  }

  /** Lets positions stay in the JVM, now that every use of them is hooked. */
  public void keepPositions() {
    Position.mayStayInJvm = true;
  }

  /** Whether a failure has switched the hooks off. */
  public boolean isOff() {
    return off;
  }

  /** Sends every read to the kernel from now on. Positions still find their way back. */
  public void switchOff() {
    off = true;
    for (int number = 0; number < handles.limit(); number++) {
      Handle handle = handles.at(number);
      if (handle != null) {
        handle.setActive(null);
      }
    }
  }

  /** Throws unless an open, a read and a close all reach the hooks. It also loads what they use. */
  public void selfTest() {
    Handle handle;
    try (FileInputStream in = new FileInputStream("/proc/self/comm")) {
      handle = handles.get(in.getFD());
      if (handle == null || in.read() < 0 || !(handle.quickReads > 0 || handle.stalled)) {
        throw new IllegalStateException("the hooks on this JDK's reads do not fire");
      }
    } catch (IOException e) {
      throw new IllegalStateException("the hooks could not be tested: " + e.getMessage(), e);
    }
    if (!handle.isClosed() || handle.path() == null) {
      throw new IllegalStateException("the hook on this JDK's close does not fire");
    }
  }

  @Override
  void stalled(Handle handle, long nanos) {
    Engine target = engine();
    if (target != null) {
      target.stalled(handle);
    } else {
      handle.stalled = true;
      watch(nanos);
    }
  }

  @Override
  void readsTiny(Handle handle, int count) {
    Engine target = engine();
    if (target != null) {
      target.readsTiny(handle);
    } else if (!off && tinyWatch.record(handle, count)) {
      supervisor.startEngine();
    }
  }

  @Override
  public long startTimer() {
    return Token.timed();
  }

  @Override
  public void openedInput(long token, FileDescriptor fd, Object path) {
    opened(token, fd, path, true, false);
  }

  @Override
  public void openedOutput(FileDescriptor fd, Object path) {
    opened(Token.PLAIN, fd, path, false, true);
  }

  @Override
  public void openedRandom(long token, FileDescriptor fd, Object path, int mode) {
    opened(token, fd, path, true, (mode & RANDOM_ACCESS_WRITE) != 0);
  }

  @Override
  public void openedChannel(
      FileDescriptor fd,
      long token,
      int directory,
      Object path,
      boolean read,
      boolean write,
      boolean direct) {
    opened(token, fd, directory < 0 ? path : null, read && !direct, write);
  }

  private void opened(
      long token, FileDescriptor fd, @Nullable Object path, boolean read, boolean write) {
    try {
      // An engine that has failed still has descriptors to close, and must hear of locks till then.
      if ((off && engine == null) || AgentThread.isCurrent()) {
        return;
      }
      Handle handle = new Handle(fd, path, read && Handles.isOwn(fd), write);
      Handle stale = handles.put(fd, handle);
      boolean slowly = tookLong(token);
      Engine target = engine;
      if (target != null && stale != null) {
        stale.close();
        target.abandoned(stale);
      }
      if (target != null) {
        target.opened(handle, slowly);
      }
    } catch (Throwable e) {
      supervisor.fail(e);
    }
  }

  @Override
  public void closing(FileDescriptor fd) {
    try {
      Handle handle = handles.get(fd);
      if (handle != null) {
        handle.close();
        // Other threads can read on, unseen by the hooks, until the descriptor is really closed.
        expose(fd);
        handles.put(fd, null);
        Engine target = engine;
        if (target != null) {
          target.closing(handle);
        }
      }
    } catch (Throwable e) {
      supervisor.fail(e);
    }
  }

  @Override
  public void locking(FileDescriptor fd) {
    try {
      Handle handle = handles.get(fd);
      if (handle != null) {
        handle.markLocked();
        Engine target = engine;
        if (target != null) {
          target.locking(handle);
        }
      }
    } catch (Throwable e) {
      supervisor.fail(e);
    }
  }

  @Override
  public void synchronised() {
    try {
      Engine target = engine;
      if (target != null) {
        target.synchronised();
      }
    } catch (Throwable e) {
      supervisor.fail(e);
    }
  }

  @Override
  public void mapping(FileDescriptor fd, int mode) {
    try {
      Handle handle = handles.get(fd);
      if (handle != null && mode == MAP_READ_WRITE) {
        // An engine that is just loading may look for the mapping before it exists.
        handle.markMappedForWriting();
        Engine target = engine;
        if (target != null) {
          target.mappingForWriting(handle);
        }
      }
    } catch (Throwable e) {
      supervisor.fail(e);
    }
  }

  @Override
  public void listing(Object path) {
    try {
      String directory = off || AgentThread.isCurrent() ? null : Paths.absolute(path);
      if (directory != null) {
        listed.add(directory);
      }
    } catch (Throwable e) {
      supervisor.fail(e);
    }
  }

  @Override
  public void lookedUp(long token, Object path) {
    try {
      if (!off && !AgentThread.isCurrent()) {
        boolean slowly = tookLong(token);
        Engine target = engine();
        if (target != null) {
          target.lookedUp(path, slowly);
        }
      }
    } catch (Throwable e) {
      supervisor.fail(e);
    }
  }

  @Override
  public void deleting(Object path) {
    try {
      Engine target = engine;
      if (target != null) {
        target.removing(path);
      }
    } catch (Throwable e) {
      supervisor.fail(e);
    }
  }

  @Override
  public void renaming(Object from, Object to) {
    deleting(from);
    deleting(to);
  }

  @Override
  public void spawning() {
    try {
      Engine target = engine;
      if (target != null) {
        target.spawning();
      }
    } catch (Throwable e) {
      supervisor.fail(e);
    }
  }

  @Override
  public void managing(Object server) {
    try {
      supervisor.managing(server);
    } catch (Throwable e) {
      supervisor.fail(e);
    }
  }

  @Override
  public void recording() {
    try {
      supervisor.recording();
    } catch (Throwable e) {
      supervisor.fail(e);
    }
  }

  @Override
  public void carrying() {
    supervisor.carrying();
  }

  /** Events that protect the application reach the engine even after a failure; the rest do not. */
  private @Nullable Engine engine() {
    return off ? null : engine;
  }

  private boolean tookLong(long token) {
    long nanos = (token & Token.TIMED) == 0 ? -1 : Token.elapsedNanos(token, System.nanoTime());
    if (nanos >= slowNanos && engine == null) {
      watch(nanos);
    }
    return nanos >= slowNanos;
  }

  private void watch(long nanos) {
    if (!off && watch.record(nanos)) {
      supervisor.startEngine();
    }
  }
}
