package dev.tipjar.agent.intercept;

import dev.tipjar.agent.base.AgentThread;
import dev.tipjar.agent.intercept.Event.Kind;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The hooks on everything but reads. Each keeps the little that must be known from the start, and
 * passes the event to the engine if there is one. None lets a failure of the agent out.
 *
 * <p>An event that protects the program must be heard. If the stack has no room even for handing it
 * to the {@link Deputy}, the overflow reaches the program, and its operation is not made.
 */
public final class Interceptor extends ReadHooks {
  private static final int RANDOM_ACCESS_WRITE = 2;
  private static final int MAP_READ_WRITE = 1;

  private final ListedDirectories listed = new ListedDirectories();
  private final StallWatch watch = new StallWatch();
  private final TinyWatch tinyWatch;
  private volatile @Nullable Engine engine;
  private volatile @Nullable Deputy deputy;
  private volatile @Nullable ThreadStops stops;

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
    if (deputy == null) {
      ThreadStops made = new ThreadStops();
      Deputy started = Deputy.start(supervisor, made);
      // A first errand loads the classes, for which those who need a deputy have no room.
      started.perform(new Event(loaded, Kind.SYNCHRONISED, null, false));
      deputy = started;
      stops = made;
      EngineEntry.vacant = false;
    }
    engine = loaded;
  }

  /** The deputy, once an engine is connected. */
  public @Nullable Deputy deputy() {
    return deputy;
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
      if (handle == null || in.read() < 0 || handle.passiveReads == 0) {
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
    if (engine != null) {
      advise(Kind.STALLED, handle, false);
    } else {
      handle.stalled = true;
      watch(nanos);
    }
  }

  @Override
  void readsTiny(Handle handle, int count) {
    if (engine != null) {
      advise(Kind.READS_TINY, handle, false);
    } else if (!off && EngineEntry.isSafe() && tinyWatch.record(handle, count)) {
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
      // The cache may never answer for a reader whose open the engine has not checked.
      boolean safe = engine == null || EngineEntry.isSafe();
      Handle handle = new Handle(fd, path, read && safe && Handles.isOwn(fd), write);
      sizes.opened(handle);
      Handle stale = handles.put(fd, handle);
      boolean slowly = tookLong(token);
      if (engine != null && stale != null && !stale.endHeard) {
        replaced(stale, safe);
      }
      if (engine != null && write) {
        tell(Kind.OPENED, handle, slowly);
      } else if (engine != null && safe) {
        advise(Kind.OPENED, handle, slowly);
      }
    } catch (Throwable e) {
      unheard(e);
    }
  }

  private void replaced(Handle stale, boolean safe) {
    stale.close();
    if (safe) {
      tell(Kind.ABANDONED, stale, false);
    } else {
      handles.abandon(stale);
    }
  }

  /**
   * A close is never refused, since the descriptor would leak. The engine then hears of it late.
   */
  @Override
  public void closing(FileDescriptor fd) {
    Handle handle = null;
    try {
      handle = handles.get(fd);
      if (handle != null) {
        handle.close();
        // Other threads can read on, unseen by the hooks, until the descriptor is really closed.
        expose(fd);
        // The agent's own reads of /proc come here too, under locks that the deputy may need.
        boolean known = handle.attachment() != null || handle.isWritable() || handle.wasLocked();
        if (engine != null && (known || EngineEntry.isSafe())) {
          tell(Kind.CLOSING, handle, false);
        }
        handles.put(fd, null);
      }
    } catch (Throwable e) {
      if (handle != null) {
        handle.active = null;
        handle.closed = true;
        handle.closeCutShort = true;
      }
      try {
        contain(e);
      } catch (StackOverflowError noRoomToJudge) {
        // Then there was none to enter the engine either.
      }
    }
  }

  @Override
  public void locking(FileDescriptor fd) {
    try {
      Handle handle = handles.get(fd);
      if (handle != null) {
        handle.markLocked();
        if (engine != null) {
          tell(Kind.LOCKING, handle, false);
        }
      }
    } catch (Throwable e) {
      unheard(e);
    }
  }

  @Override
  public void synchronised() {
    try {
      if (engine != null) {
        tell(Kind.SYNCHRONISED, null, false);
      }
    } catch (Throwable e) {
      unheard(e);
    }
  }

  @Override
  public void mapping(FileDescriptor fd, int mode) {
    try {
      sizes.doubt();
      Handle handle = handles.get(fd);
      if (handle != null && mode == MAP_READ_WRITE) {
        // An engine that is just loading may look for the mapping before it exists.
        handle.markMappedForWriting();
        if (engine != null) {
          tell(Kind.MAPPING_FOR_WRITING, handle, false);
        }
      }
    } catch (Throwable e) {
      unheard(e);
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
      contain(e);
    }
  }

  @Override
  public void lookedUp(long token, Object path) {
    try {
      if (!off && !AgentThread.isCurrent()) {
        sizes.doubt();
        boolean slowly = tookLong(token);
        if (engine != null) {
          advise(Kind.LOOKED_UP, path, slowly);
        }
      }
    } catch (Throwable e) {
      contain(e);
    }
  }

  @Override
  public void deleting(Object path) {
    try {
      if (engine != null) {
        tell(Kind.REMOVING, path, false);
      }
    } catch (Throwable e) {
      unheard(e);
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
      if (engine != null) {
        tell(Kind.SPAWNING, null, false);
      }
    } catch (Throwable e) {
      unheard(e);
    }
  }

  @Override
  public void stopping() {
    try {
      ThreadStops armed = stops;
      if (armed != null && !off && EngineEntry.hasStack()) {
        armed.prepare();
      }
    } catch (Throwable e) {
      contain(e);
    }
  }

  @Override
  public void managing(Object server) {
    try {
      supervisor.managing(server);
    } catch (Throwable e) {
      contain(e);
    }
  }

  @Override
  public void recording() {
    try {
      supervisor.recording();
    } catch (Throwable e) {
      contain(e);
    }
  }

  @Override
  public void carrying() {
    supervisor.carrying();
  }

  /** Passes on an event that protects the program. The engine hears those even after a failure. */
  private void tell(Kind kind, @Nullable Object subject, boolean slowly) {
    Event event = new Event(Objects.requireNonNull(engine), kind, subject, slowly);
    if (EngineEntry.isSafe() || AgentThread.isCurrent()) {
      event.call();
    } else {
      Objects.requireNonNull(deputy).perform(event);
    }
  }

  /** Passes on an event that only helps prefetching, if that is safe and still of use. */
  private void advise(Kind kind, Object subject, boolean slowly) {
    if (!off && EngineEntry.isSafe()) {
      new Event(Objects.requireNonNull(engine), kind, subject, slowly).call();
    }
  }

  /** Deals with what kept an event that must be heard from the engine. */
  private void unheard(Throwable caught) {
    if (caught instanceof StackOverflowError overflow && EngineEntry.isHarmless(overflow)) {
      throw overflow;
    }
    contain(caught);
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
