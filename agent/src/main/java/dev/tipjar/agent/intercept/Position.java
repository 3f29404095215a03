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
 * it across I/O.
 *
 * <p>A thread can overflow its stack or be stopped at any point. So a lock names its holder, who
 * can {@linkplain #recover take it back} having changed nothing, and the new position is stored
 * last. A thread that never left, because its native threw, makes up for that when it next comes.
 */
@SuppressWarnings(
    "ThreadPriorityCheck") // It yields only to a holder that is a few steps from done.
public final class Position {
  static final long IN_JVM = -1;

  private static final long IN_KERNEL = 0;
  private static final long NOBODY = 0;
  private static final long UNKNOWN = -1;
  private static final Unsafe UNSAFE = Unsafe.getUnsafe();
  private static final long STATE = UNSAFE.objectFieldOffset(Position.class, "state");
  private static final long THREAD_ID = UNSAFE.objectFieldOffset(Thread.class, "tid");

  /** Whether every native that uses a position is hooked. Until then it is written back at once. */
  @SuppressWarnings("NonFinalStaticField")
  static volatile boolean mayStayInJvm;

  /**
   * {@link #IN_JVM}, or the number of natives inside, or a lock: its holder's {@link #mark} if it
   * was taken in the JVM, and one less if from the kernel.
   */
  volatile long state;

  /** Native code may hold the descriptor, and would use the position unseen. */
  private volatile boolean exposed;

  /**
   * The mark of a thread that has entered and not left. Threads may overwrite each other's, but one
   * that finds its own here knows that it is still counted.
   */
  private long insider;

  // Guarded by the lock.
  private long value;
  private long kernelValue;

  /** Stands for the calling thread. It is even, and below every other state. */
  static long mark() {
    return -2 - 2 * UNSAFE.getLong(Thread.currentThread(), THREAD_ID);
  }

  /** Takes the position and returns it, or returns -1 if a native is using it. */
  public long lock(FileDescriptor fd) {
    long mine = mark();
    if (insider == mine) {
      leave();
    }
    while (true) {
      long seen = state;
      if (seen > 0) {
        return -1;
      } else if (seen < IN_JVM) {
        Thread.yield();
      } else if (UNSAFE.compareAndSetLong(this, STATE, seen, seen == IN_JVM ? mine : mine - 1)) {
        return seen == IN_JVM ? value : askKernel(fd);
      }
    }
  }

  /** Takes the position and returns it if it is in the JVM and free; else returns -1. */
  public long lockIfInJvm() {
    return state == IN_JVM && UNSAFE.compareAndSetLong(this, STATE, IN_JVM, mark()) ? value : -1;
  }

  /** Whether answering reads from memory would spare their system calls. */
  public boolean canStayInJvm() {
    return mayStayInJvm && !exposed;
  }

  /** Sets a position that is locked, and releases it. */
  public void unlock(FileDescriptor fd, long newValue) {
    if (canStayInJvm()) {
      unlockInJvm(newValue);
    } else {
      writeBack(fd, newValue);
      state = IN_KERNEL;
    }
  }

  /** Sets and releases a position that {@link #lockIfInJvm} took. */
  public void unlockInJvm(long newValue) {
    value = newValue;
    try {
      UNSAFE.putLongRelease(this, STATE, IN_JVM);
    } catch (StackOverflowError e) {
      // The position has moved, so the read must succeed. This store is slower, but is no call.
      state = IN_JVM;
    }
  }

  /** Where the next read will start, or -1. Another thread may be moving it, so this is advice. */
  public long peek(FileDescriptor fd) {
    try {
      return state < 0 ? value : Sys.seek(fd, -1);
    } catch (IOException e) {
      return -1;
    }
  }

  /** Releases a lock that the calling thread was thrown out of, if there is one. */
  void recover() {
    long mine = mark();
    long seen = state;
    if (seen == mine || seen == mine - 1) {
      state = seen == mine ? IN_JVM : IN_KERNEL;
    }
  }

  /**
   * Moves a position that is in the JVM, unless the offset is negative, and returns where it then
   * is. Returns -1 if it is not there.
   */
  long seekInJvm(long offset) {
    long mine = mark();
    try {
      long current = lockIfInJvm();
      if (current < 0) {
        return -1;
      }
      long next = offset < 0 ? current : offset;
      unlockInJvm(next);
      return next;
    } catch (Throwable e) {
      // Here and below, as in recover. There may be no room to call that.
      if (state == mine) {
        state = IN_JVM;
      }
      throw e;
    }
  }

  /** Moves it forward and returns where it was, or returns -1 if it would not stay below a size. */
  long skipWithin(FileDescriptor fd, long count, long size) {
    long mine = mark();
    try {
      long current = lock(fd);
      if (current < 0) {
        return -1;
      }
      boolean within = count < size - current;
      unlock(fd, within ? current + count : current);
      return within ? current : -1;
    } catch (Throwable e) {
      long seen = state;
      if (seen == mine || seen == mine - 1) {
        state = seen == mine ? IN_JVM : IN_KERNEL;
      }
      throw e;
    }
  }

  /** Lets a native use the position, having given it back to the kernel. */
  void enter(FileDescriptor fd) {
    long mine = mark();
    for (boolean entered = insider == mine; !entered; ) {
      long seen = state;
      if (seen < IN_JVM) {
        Thread.yield();
      } else {
        entered =
            seen == IN_JVM
                ? enterFromJvm(fd, mine)
                : UNSAFE.compareAndSetLong(this, STATE, seen, seen + 1);
      }
    }
    insider = mine;
  }

  void leave() {
    long mine = mark();
    insider = NOBODY;
    try {
      UNSAFE.getAndAddLong(this, STATE, -1);
    } catch (StackOverflowError e) {
      insider = mine;
    }
  }

  void expose(FileDescriptor fd) {
    exposed = true;
    enter(fd);
    leave();
  }

  private boolean enterFromJvm(FileDescriptor fd, long mine) {
    try {
      if (!UNSAFE.compareAndSetLong(this, STATE, IN_JVM, mine)) {
        return false;
      }
      writeBack(fd, value);
      state = 1;
      return true;
    } catch (Throwable e) {
      if (state == mine) {
        state = IN_JVM;
      }
      throw e;
    }
  }

  private long askKernel(FileDescriptor fd) {
    long found;
    try {
      found = Sys.seek(fd, -1);
    } catch (IOException closed) {
      found = -1;
    }
    if (found < 0) {
      state = IN_KERNEL;
      return -1;
    }
    value = found;
    kernelValue = found;
    return found;
  }

  private void writeBack(FileDescriptor fd, long offset) {
    if (offset != kernelValue) {
      kernelValue = UNKNOWN;
      try {
        Sys.seek(fd, offset);
      } catch (IOException closed) {
        // The native will say so itself.
      }
    }
  }
}
