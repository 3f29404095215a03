package dev.tipjar.agent.intercept;

import dev.tipjar.agent.base.Privileged;
import dev.tipjar.agent.os.HeapUsage;
import dev.tipjar.agent.os.MountTable;
import dev.tipjar.agent.os.MountTable.Mount;
import java.io.IOException;

/**
 * Decides when tiny reads of warm files are worth loading the engine: once their system calls have
 * cost about what that does, and only where the JVM's cache may answer them.
 */
final class TinyWatch {
  private static final long FIRST_LOOK_READS = 100_000;

  private final String consistency;
  private long reads;
  private long nextLook = FIRST_LOOK_READS;

  TinyWatch(String consistency) {
    this.consistency = consistency;
  }

  /** Records tiny reads of a handle, and returns whether the engine should be loaded. */
  boolean record(Handle handle, int count) {
    synchronized (this) {
      reads += count;
      if (reads < nextLook || consistency.equals("strict")) {
        return false;
      }
      nextLook *= 2;
    }
    String path = HeapUsage.isShort() ? null : handle.path();
    return path != null && isAnswerable(path);
  }

  private boolean isAnswerable(String path) {
    return new Privileged<Boolean>() {
      @Override
      public Boolean run() {
        try {
          Mount mount = MountTable.read().byPath(path);
          return mount != null && mount.isAnswerable(consistency);
        } catch (IOException outOfDescriptors) {
          return false;
        }
      }
    }.call();
  }
}
