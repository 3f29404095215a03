package dev.tipjar.agent.intercept;

import dev.tipjar.agent.os.Sys;
import java.io.FileDescriptor;
import java.io.IOException;
import jdk.internal.misc.Unsafe;

/**
 * The one position that a stream shares with its channel and its descriptor. The kernel holds it,
 * until the cache answers a read; it then stays in the JVM, so hits make no system call, and is
 * written back before any native uses it.
 *
 * <p>One word says who may touch it, which keeps reads that share a descriptor from seeing the same
 * bytes twice. Natives {@link #enter} and {@link #leave}, any number at once, as the kernel orders
 * them itself. The cache must {@link #lock} it alone, fails if a native is inside, and never holds
 * it across I/O. A native that throws never leaves, so its descriptor goes to the kernel from then
 * on.
 */
@SuppressWarnings(
    "ThreadPriorityCheck") // It yields only to a holder that is a few steps from done.
public final class Position {
  private static final int IN_KERNEL = 0;
  private static final int IN_JVM = -1;
  private static final int LOCKED = -2;
  private static final Unsafe UNSAFE = Unsafe.getUnsafe();
  private static final long STATE = UNSAFE.objectFieldOffset(Position.class, "state");

  /** Whether every native that uses a position is hooked. Until then it is written back at once. */
  @SuppressWarnings("NonFinalStaticField")
  static volatile boolean mayStayInJvm;

  /** One of the constants, or the number of natives inside. */
  private volatile int state;

  /** Native code may hold the descriptor, and would use the position unseen. */
  private volatile boolean exposed;

  // Guarded by the LOCKED state.
  private long value;
  private long kernelValue;

  /** Takes the position and returns it, or returns -1 if a native is using it. */
  public long lock(FileDescriptor fd) {
    while (true) {
      int seen = state;
      if (seen > 0) {
        return -1;
      } else if (seen == LOCKED) {
        Thread.yield();
      } else if (UNSAFE.compareAndSetInt(this, STATE, seen, LOCKED)) {
        return seen == IN_JVM ? value : askKernel(fd);
      }
    }
  }

  /** Takes the position and returns it if it is in the JVM and free; else returns -1. */
  public long lockIfInJvm() {
    return state == IN_JVM && UNSAFE.compareAndSetInt(this, STATE, IN_JVM, LOCKED) ? value : -1;
  }

  /** Whether answering reads from memory would spare their system calls. */
  public boolean canStayInJvm() {
    return mayStayInJvm && !exposed;
  }

  /** Sets a position that is locked, and releases it. */
  public void unlock(FileDescriptor fd, long newValue) {
    value = newValue;
    if (canStayInJvm()) {
      UNSAFE.putIntRelease(this, STATE, IN_JVM);
    } else {
      writeBack(fd, IN_KERNEL);
    }
  }

  /** Sets and releases a position that {@link #lockIfInJvm} took. */
  public void unlockInJvm(long newValue) {
    value = newValue;
    UNSAFE.putIntRelease(this, STATE, IN_JVM);
  }

  /** Where the next read will start, or -1. Another thread may be moving it, so this is advice. */
  public long peek(FileDescriptor fd) {
    try {
      return state < 0 ? value : Sys.seek(fd, -1);
    } catch (IOException e) {
      return -1;
    }
  }

  /** Lets a native use the position, having given it back to the kernel. */
  void enter(FileDescriptor fd) {
    while (true) {
      int seen = state;
      if (seen == LOCKED) {
        Thread.yield();
      } else if (seen != IN_JVM) {
        // A count that natives have left behind by throwing must not wrap round.
        if (UNSAFE.compareAndSetInt(this, STATE, seen, Math.max(seen, seen + 1))) {
          return;
        }
      } else if (UNSAFE.compareAndSetInt(this, STATE, IN_JVM, LOCKED)) {
        writeBack(fd, 1);
        return;
      }
    }
  }

  void leave() {
    UNSAFE.getAndAddInt(this, STATE, -1);
  }

  void expose(FileDescriptor fd) {
    exposed = true;
    enter(fd);
    leave();
  }

  private long askKernel(FileDescriptor fd) {
    long found = -1;
    try {
      found = Math.max(-1, Sys.seek(fd, -1));
      value = found;
      kernelValue = found;
      return found;
    } catch (IOException closed) {
      return -1;
    } finally {
      if (found < 0) {
        state = IN_KERNEL;
      }
    }
  }

  /** If the stack overflows here, the position stays in the JVM and the next user tries again. */
  private void writeBack(FileDescriptor fd, int nextState) {
    int reached = IN_JVM;
    try {
      if (value != kernelValue) {
        Sys.seek(fd, value);
      }
      reached = nextState;
    } catch (IOException closed) {
      reached = nextState;
    } finally {
      state = reached;
    }
  }
}
