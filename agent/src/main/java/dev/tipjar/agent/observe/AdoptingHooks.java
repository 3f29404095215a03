package dev.tipjar.agent.observe;

import dev.tipjar.agent.base.AgentThread;
import dev.tipjar.agent.bridge.Bridge;
import dev.tipjar.agent.engine.RunningAgent;
import dev.tipjar.agent.intercept.EngineEntry;
import dev.tipjar.agent.intercept.Handles;
import dev.tipjar.agent.intercept.Token;
import dev.tipjar.agent.os.Sys;
import dev.tipjar.agent.os.ThisProcess;
import java.io.File;
import java.io.FileDescriptor;
import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * After an attach, takes on each file that was already open, at its next read or lock.
 *
 * <p>Nobody saw what was done with such a descriptor: it may be locked, shared with native code, or
 * inside a read that began before the hooks. So it is taken on as a <i>writer</i>. Its blocks are
 * prefetched into the page cache, and its bytes and its position stay the kernel's.
 */
public final class AdoptingHooks extends ForwardingHooks {
  private final RunningAgent agent;
  private final Handles handles;

  /** By descriptor number. An entry's lock keeps its adoption and its close apart. */
  private final Map<Integer, Orphan> orphans = new ConcurrentHashMap<>();

  private record Orphan(String path) {}

  private AdoptingHooks(Bridge next, RunningAgent agent) {
    super(next);
    this.agent = agent;
    handles = agent.handles();
  }

  /** Call once the hooks are in place. */
  public static void install(RunningAgent agent) throws IOException {
    AdoptingHooks hooks = new AdoptingHooks(Observers.usual(), agent);
    String ownJar = ownJar();
    for (int number : ThisProcess.descriptors()) {
      String path = hooks.handles.at(number) == null ? Sys.pathOf(number) : null;
      // Adopting the agent's jar could load a class from it in the middle of another's read.
      if (path != null
          && path.startsWith("/")
          && !path.equals(ownJar)
          && ThisProcess.isReadThroughPages(number)) {
        hooks.orphans.put(number, new Orphan(path));
      }
    }
    Observers.setUsual(agent, hooks);
  }

  @Override
  public long readByte(FileDescriptor fd) {
    return next.readByte(adopted(fd));
  }

  @Override
  public long readArray(FileDescriptor fd, byte @Nullable [] array, int at, int length) {
    return next.readArray(adopted(fd), array, at, length);
  }

  @Override
  public long readMemory(FileDescriptor fd, long address, int length) {
    return next.readMemory(adopted(fd), address, length);
  }

  @Override
  public long readVector(FileDescriptor fd, long address, int count) {
    return next.readVector(adopted(fd), address, count);
  }

  @Override
  public long readAt(FileDescriptor fd, long address, int length, long offset) {
    return next.readAt(adopted(fd), address, length, offset);
  }

  @Override
  public void locking(FileDescriptor fd) {
    next.locking(adopted(fd));
  }

  @Override
  public void closing(FileDescriptor fd) {
    try {
      Orphan orphan = orphans.get(Handles.numberOf(fd));
      if (orphan != null) {
        synchronized (orphan) {
          orphans.remove(Handles.numberOf(fd));
        }
      }
    } catch (Throwable e) {
      EngineEntry.contain(e, agent);
    }
    next.closing(fd);
  }

  private FileDescriptor adopted(FileDescriptor fd) {
    try {
      if (fd != null && handles.get(fd) == null && !AgentThread.isCurrent()) {
        adopt(fd, Handles.numberOf(fd));
      }
    } catch (Throwable e) {
      EngineEntry.contain(e, agent);
    }
    return fd;
  }

  private void adopt(FileDescriptor fd, int number) {
    Orphan orphan = orphans.get(number);
    if (orphan == null || !EngineEntry.isSafe()) {
      return;
    }
    synchronized (orphan) {
      // The number may have been closed and reused where no hook sees it.
      if (orphans.containsKey(number)
          && handles.at(number) == null
          && orphan.path().equals(Witness.pathOf(number))) {
        next.openedChannel(fd, Token.PLAIN, -1, orphan.path(), true, true, false);
      }
      orphans.remove(number);
    }
  }

  private static String ownJar() throws IOException {
    URL location = AdoptingHooks.class.getProtectionDomain().getCodeSource().getLocation();
    return new File(URI.create(location.toString())).getCanonicalPath();
  }
}
