package dev.tipjar.agent.observe;

import dev.tipjar.agent.base.AgentThread;
import dev.tipjar.agent.base.Privileged;
import dev.tipjar.agent.engine.OpenFile;
import dev.tipjar.agent.engine.PrefetchEngine;
import dev.tipjar.agent.engine.RunningAgent;
import dev.tipjar.agent.intercept.EngineEntry;
import dev.tipjar.agent.intercept.Handle;
import dev.tipjar.agent.intercept.Handles;
import dev.tipjar.agent.intercept.Paths;
import dev.tipjar.agent.intercept.Position;
import dev.tipjar.agent.intercept.Token;
import dev.tipjar.agent.options.Option;
import dev.tipjar.agent.os.Sys;
import dev.tipjar.cache.store.Landing;
import dev.tipjar.cache.store.Outcome;
import dev.tipjar.cache.trace.TraceEvent.Found;
import java.io.FileDescriptor;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Works out, for the observers, where each read was and what it found. Passive handles count too.
 * Where threads share a position, an offset may be that of a neighbouring read.
 */
final class Witness {
  /** With {@code slow=0}, what still tells the kernel's memory from its storage. */
  private static final long USUAL_SLOW_NANOS = 200_000;

  private static final int NAMES = 1024;
  private static final ThreadLocal<Pending> PENDING = new ThreadLocal<>();

  private final RunningAgent agent;
  private final Handles handles;
  private final ReadObserver[] observers;
  private final long slowNanos;

  /** By descriptor number. Races are benign: an entry is immutable, and can be made again. */
  private final @Nullable Name[] names = new Name[NAMES];

  private volatile @Nullable Throwable failure;

  /** A handle's path; null if it is no file with offsets. */
  private record Name(Handle handle, @Nullable String path) {}

  /** The read that a thread is in. */
  private static final class Pending {
    @Nullable Name name;
    long offset;
    long startNanos;
    Found expected = Found.HIT;

    /** While observers run, whatever they read themselves is passed over. */
    boolean reporting;
  }

  Witness(RunningAgent agent, List<ReadObserver> observers) {
    this.agent = agent;
    this.observers = observers.toArray(new ReadObserver[0]);
    handles = agent.handles();
    long slowMicros = agent.options().count(Option.SLOW);
    slowNanos = slowMicros == 0 ? USUAL_SLOW_NANOS : slowMicros * 1000;
  }

  /** A negative offset stands for the position. */
  void before(FileDescriptor fd, long offset, int length) {
    try {
      Name name = nameOf(fd);
      Pending read = name == null ? null : pending();
      if (name != null && read != null && !read.reporting) {
        read.name = name;
        read.offset = offset;
        read.expected = probe(name.handle(), fd, offset, length);
        for (ReadObserver observer : observers) {
          observer.reading();
        }
        read.startNanos = System.nanoTime();
      }
    } catch (Throwable e) {
      fail(e);
    }
  }

  /** The result is what the hook before the read returned: an answer or a token. */
  void after(FileDescriptor fd, long count, long result) {
    try {
      Name name = count > 0 ? nameOf(fd) : null;
      Pending read = name == null ? null : pending();
      if (name != null && read != null && !read.reporting && isOf(read, name)) {
        read.name = null;
        read.reporting = true;
        try {
          report(read, name, fd, (int) count, result);
        } finally {
          read.reporting = false;
        }
      }
    } catch (Throwable e) {
      fail(e);
    }
  }

  void opened(long token, Object path) {
    try {
      long now = System.nanoTime();
      long nanos = Token.elapsedNanos(token, now);
      String name =
          nanos < slowNanos || failure != null || AgentThread.isCurrent() || !EngineEntry.isSafe()
              ? null
              : ofFile(Paths.absolute(path));
      for (int i = 0; name != null && i < observers.length; i++) {
        observers[i].openedSlowly(name, now - nanos, nanos);
      }
    } catch (Throwable e) {
      fail(e);
    }
  }

  void mapping(FileDescriptor fd) {
    try {
      Name name = nameOf(fd);
      String path = name == null ? null : name.path();
      for (int i = 0; path != null && i < observers.length; i++) {
        observers[i].mapping(path);
      }
    } catch (Throwable e) {
      fail(e);
    }
  }

  private static boolean isOf(Pending read, Name name) {
    return read.name != null && read.name.handle() == name.handle();
  }

  private void report(Pending read, Name name, FileDescriptor fd, int count, long result) {
    long nanos = System.nanoTime() - read.startNanos;
    long end = read.offset >= 0 ? read.offset + count : position(name.handle(), fd);
    String path = name.path();
    if (end < 0) {
      names[Handles.numberOf(fd) & (NAMES - 1)] = new Name(name.handle(), null);
    } else if (path != null) {
      Found found = result >= 0 ? read.expected : inKernel(name.handle(), result, nanos - count);
      long stallNanos = found == Found.LATE || found == Found.MISS ? nanos : 0;
      for (ReadObserver observer : observers) {
        observer.read(path, Math.max(0, end - count), count, found, read.startNanos, stallNanos);
      }
    }
  }

  /** What the JVM's cache will find, if it answers. */
  private Found probe(Handle handle, FileDescriptor fd, long offset, int length) {
    PrefetchEngine engine = agent.engine();
    if (engine == null
        || !(handle.active() instanceof OpenFile open)
        || open.state().file().landing() != Landing.JVM) {
      return Found.HIT;
    }
    long start = offset >= 0 ? offset : position(handle, fd);
    Outcome outcome = engine.cache().probe(open.state().file(), start, length);
    return outcome == Outcome.HIT ? Found.HIT : outcome == Outcome.LATE ? Found.LATE : Found.MISS;
  }

  /** An active handle's token notes what the cache expected; the time tells what happened. */
  private Found inKernel(Handle handle, long token, long waitedNanos) {
    Outcome expected = handle.active() == null ? Outcome.MISS : OpenFile.outcomeIn(token);
    if (expected == Outcome.LATE) {
      return Found.LATE;
    }
    return waitedNanos >= slowNanos ? Found.MISS : expected == Outcome.HIT ? Found.HIT : Found.WARM;
  }

  private static long position(Handle handle, FileDescriptor fd) {
    Position position = handle.position();
    try {
      return position != null ? position.peek(fd) : Sys.seek(fd, -1);
    } catch (IOException noOffsets) {
      return -1;
    }
  }

  /** Null for a descriptor that is not to be observed. */
  private @Nullable Name nameOf(FileDescriptor fd) {
    Handle handle = failure == null ? handles.get(fd) : null;
    if (handle == null || !EngineEntry.isSafe()) {
      return null;
    }
    int number = Handles.numberOf(fd);
    Name name = names[number & (NAMES - 1)];
    if (name == null || name.handle() != handle) {
      String path = handle.path();
      name = new Name(handle, ofFile(path != null ? path : pathOf(number)));
      names[number & (NAMES - 1)] = name;
    }
    return name.path() == null ? null : name;
  }

  /** The real path of a descriptor, whether or not the program may ask for that. */
  static @Nullable String pathOf(int number) {
    return new Privileged<@Nullable String>() {
      @Override
      public @Nullable String run() {
        return Sys.pathOf(number);
      }
    }.call();
  }

  private static @Nullable String ofFile(@Nullable String path) {
    boolean special =
        path == null
            || path.startsWith("/proc/")
            || path.startsWith("/sys/")
            || (path.startsWith("/dev/") && !path.startsWith("/dev/shm/"));
    return special ? null : path;
  }

  private static Pending pending() {
    Pending read = PENDING.get();
    if (read == null) {
      read = new Pending();
      PENDING.set(read);
    }
    return read;
  }

  private void fail(Throwable cause) {
    try {
      if (!EngineEntry.isHarmless(cause)) {
        failure = cause;
        for (ReadObserver observer : observers) {
          observer.dropped(cause);
        }
      }
    } catch (VirtualMachineError | RuntimeException | LinkageError ignored) {
      // Out of stack or memory. The read must go on, which is what matters.
    }
    EngineEntry.passOnStop(cause);
  }
}
