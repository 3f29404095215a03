package dev.tipjar.agent.files;

import dev.tipjar.agent.base.AgentThread;
import dev.tipjar.agent.intercept.Handles;
import dev.tipjar.agent.os.FileKey;
import dev.tipjar.agent.os.Stat;
import dev.tipjar.cache.threads.Signal;
import java.io.FileDescriptor;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The descriptors that the agent opens for itself. They can do three kinds of harm.
 *
 * <ol>
 *   <li>Closing one drops the process's locks on its file. So one is closed after a {@link
 *       LockCheck}, or else together with the application's own descriptor, which drops them
 *       anyway.
 *   <li>NFS and FUSE keep a deleted file that is open under a hidden name, and its directory then
 *       cannot be removed; an open file can also hold up another host's write. So a worker closes
 *       each as soon as its reads are done, and a delete, a rename or a child process waits for
 *       that.
 *   <li>They count against the process's limit. So they are few, and go when an open shows that
 *       limit near. Sockets and pipes give no such warning.
 * </ol>
 */
public final class SideDescriptors {
  private static final long PATIENCE_MILLIS = 1000;
  private static final long ROOM_PATIENCE_NANOS = 100_000_000;
  private static final long ROOM_POLL_NANOS = 1_000_000;
  private static final int PAUSE_NEAR_LIMIT_SECONDS = 5;

  private final Writers writers;
  private final Executor executor;
  private final DescriptorCalls calls;
  private final LockCheck lockCheck;
  private final Signal idle = new Signal();

  // Guarded by this.
  private final OpenLimits limits;
  private final List<SideDescriptor> all = new ArrayList<>();
  private long everOpened;

  SideDescriptors(Writers writers, Executor executor, DescriptorCalls calls) {
    this.writers = writers;
    this.executor = executor;
    this.calls = calls;
    lockCheck = new LockCheck(calls);
    limits = new OpenLimits(calls.descriptorLimit());
  }

  /** How many have been opened for files that the application did not have open. */
  public synchronized long everOpened() {
    return everOpened;
  }

  /** Learns which files are locked, so that none of those is opened. Blocks. */
  public void noteLocks() {
    try {
      lockCheck.readLocks();
    } catch (IOException e) {
      // What cannot be checked could never be closed.
      stop();
    }
  }

  /** Tries again, in the background, to close those that could not be closed safely before. */
  public void retryCloses() {
    for (SideDescriptor side : snapshot()) {
      closeSoon(side);
    }
  }

  /** Closes all that can be closed, waiting briefly for their reads. */
  public void closeAll() {
    closeNow(snapshot());
  }

  /** Gets out of the way of a child process, which may delete anything, for a second. */
  public void spawning() {
    synchronized (this) {
      limits.pause(1);
    }
    closeAll();
  }

  /** Opens no more, and closes what it can. */
  public void stop() {
    synchronized (this) {
      limits.stop();
    }
    closeAll();
  }

  /** Gets out of the way of a path that is about to be deleted or renamed. */
  public void removing(String path) {
    String name = path.substring(path.lastIndexOf('/'));
    boolean inTheWay = false;
    synchronized (this) {
      limits.removing(name);
      for (SideDescriptor side : all) {
        inTheWay |= side.passesThrough(name);
      }
    }
    if (inTheWay) {
      closeAll();
    }
  }

  /** Gives descriptors back when the number that an open just got shows that few are left. */
  public void noteNumber(int number) {
    if (limits.isNearProcessLimit(number)) {
      boolean wasPaused;
      synchronized (this) {
        wasPaused = limits.isPaused();
        limits.pause(PAUSE_NEAR_LIMIT_SECONDS);
      }
      if (!wasPaused) {
        closeAll();
      }
    }
  }

  /**
   * Takes a descriptor for a read, to be {@linkplain #release released} afterwards. May block.
   *
   * @param wanted a new one for the file, which is opened if no other will do
   * @param openAs the path to give the kernel for that
   * @param alone whether to open another rather than share one with a read somewhere else
   * @return null if there is none and none may be opened
   */
  @Nullable SideDescriptor acquire(
      SideDescriptor wanted, String openAs, long offset, int length, boolean alone) {
    awaitRoom(wanted);
    synchronized (this) {
      SideDescriptor best = bestFor(wanted.key, offset);
      boolean suits = best != null && (!alone || best.users == 0 || best.nextOffset == offset);
      if (suits || !mayOpen(wanted)) {
        if (best != null) {
          best.users++;
          best.nextOffset = offset + length;
        }
        return best;
      }
      wanted.nextOffset = offset + length;
      all.add(wanted);
      everOpened += wanted.user.isOpenInApplication() ? 0 : 1;
    }
    open(wanted, openAs, false);
    return wanted;
  }

  /** Opens one for a single read that passes the page cache by, and returns whether it might. */
  boolean acquireUncached(SideDescriptor wanted) {
    synchronized (this) {
      if (!mayOpen(wanted)) {
        return false;
      }
      wanted.unwanted = true;
      all.add(wanted);
    }
    open(wanted, wanted.path, true);
    return true;
  }

  /** Ends a read. The descriptor is closed unless another read comes within the given time. */
  void release(SideDescriptor side, long lingerNanos) {
    synchronized (this) {
      side.closeAt = System.nanoTime() + lingerNanos;
      if (--side.users == 0 && side.fd == null) {
        all.remove(side);
      }
    }
    idle.signalAll();
    closeSoon(side);
  }

  /** Closes the descriptors of a file whose locks the application is about to drop itself. */
  void closeWithApplication(FileKey key) {
    List<SideDescriptor> doomed = of(key);
    awaitIdle(doomed);
    for (SideDescriptor side : doomed) {
      if (beginClose(side)) {
        close(side);
      }
    }
    // A close that a worker had begun must not come after the application's next lock.
    awaitIdle(doomed);
  }

  /** Lets no new read use the descriptors of a file that may have been replaced under them. */
  synchronized void outdate(FileKey key) {
    for (SideDescriptor side : of(key)) {
      side.unwanted = true;
    }
  }

  /** Waits out a close of a file that is about to be locked. The writers stop any later one. */
  void awaitClose(FileKey key) {
    for (SideDescriptor side : of(key)) {
      if (isClosing(side)) {
        side.closed.await(Long.MAX_VALUE);
      }
    }
  }

  /** The one whose last read this follows on from, or else the least busy. */
  private @Nullable SideDescriptor bestFor(FileKey key, long offset) {
    SideDescriptor best = null;
    for (SideDescriptor side : all) {
      if (side.key.equals(key) && !side.unwanted) {
        if (side.nextOffset == offset) {
          return side;
        }
        best = best == null || side.users < best.users ? side : best;
      }
    }
    return best;
  }

  /** Closing takes a while, and a hint that is dropped for want of a descriptor becomes a miss. */
  private void awaitRoom(SideDescriptor wanted) {
    long start = System.nanoTime();
    while (AgentThread.isCurrent()
        && lacksOnlyRoom(wanted)
        && System.nanoTime() - start < ROOM_PATIENCE_NANOS) {
      LockSupport.parkNanos(ROOM_POLL_NANOS);
    }
  }

  private synchronized boolean lacksOnlyRoom(SideDescriptor wanted) {
    if (limits.allow(wanted, all.size())
        || !limits.allow(wanted, 0)
        || wanted.user.isOpenInApplication()
        || bestFor(wanted.key, 0) != null) {
      return false;
    }
    for (SideDescriptor side : all) {
      if (side.hasCloser || side.unwanted) {
        return true;
      }
    }
    return false;
  }

  private boolean mayOpen(SideDescriptor side) {
    return limits.allow(side, all.size())
        && !lockCheck.wasLocked(side.key.inode())
        && !writers.holds(side.key);
  }

  private void open(SideDescriptor side, String path, boolean uncached) {
    int number = calls.open(path, uncached);
    Stat stat = number < 0 ? null : calls.fstat(number);
    synchronized (this) {
      FileKey found = stat == null ? new FileKey(0, 0) : stat.key();
      side.fd = number < 0 ? null : Handles.wrap(number);
      side.stat = stat;
      side.openedAt = System.nanoTime();
      side.unwanted |= !found.equals(side.key);
      side.key = found;
      if (limits.isNearProcessLimit(number)) {
        limits.pause(PAUSE_NEAR_LIMIT_SECONDS);
        side.unwanted = true;
      }
    }
    side.opened.open();
  }

  /** While the application has the file open no check would pass, and its close will see to it. */
  private void closeSoon(SideDescriptor side) {
    synchronized (this) {
      if (side.hasCloser || !isIdle(side) || side.user.isOpenInApplication()) {
        return;
      }
      side.hasCloser = true;
    }
    executor.execute(
        new Runnable() {
          @Override
          public void run() {
            closeWhenDue(side);
          }
        });
  }

  private void closeWhenDue(SideDescriptor side) {
    for (long left = nanosUntilDue(side); left > 0; left = nanosUntilDue(side)) {
      LockSupport.parkNanos(left);
    }
    FileDescriptor fd;
    boolean finishes;
    synchronized (this) {
      side.hasCloser = false;
      fd = isIdle(side) && !side.user.isOpenInApplication() ? side.fd : null;
      if (fd == null) {
        return;
      }
      finishes = !side.unwanted;
      side.unwanted = true;
      side.users += finishes ? 1 : 0;
    }
    if (finishes) {
      side.user.finishedReading(fd);
      synchronized (this) {
        side.users--;
      }
      idle.signalAll();
    }
    LockSupport.parkNanos(lockCheck.restNanos());
    if (closeIfHarmless(side)) {
      // The check of another descriptor of the file may have failed on account of this one.
      for (SideDescriptor other : of(side.key)) {
        closeSoon(other);
      }
    }
  }

  private synchronized long nanosUntilDue(SideDescriptor side) {
    return side.unwanted || !isIdle(side) ? 0 : side.closeAt - System.nanoTime();
  }

  private void closeNow(List<SideDescriptor> doomed) {
    awaitIdle(doomed);
    for (SideDescriptor side : doomed) {
      closeIfHarmless(side);
    }
    // A worker may have got to some of them first.
    awaitIdle(doomed);
  }

  private boolean closeIfHarmless(SideDescriptor side) {
    FileDescriptor fd;
    synchronized (this) {
      fd = isIdle(side) && !side.user.isOpenInApplication() ? side.fd : null;
    }
    try {
      List<Integer> sharers =
          fd == null
              ? null
              : lockCheck.sharersOf(Handles.numberOf(fd), side.key.inode(), side.openedAt);
      if (sharers != null && beginCloseAmong(side, sharers)) {
        close(side);
        return true;
      }
    } catch (IOException ignored) {
      // Without the check it stays open, which is the lesser harm, until the next try.
    }
    return false;
  }

  /**
   * Begins a close if every descriptor of the file is the agent's. One that is being opened or
   * closed does not count as such, since its number may be another's by now.
   */
  private synchronized boolean beginCloseAmong(SideDescriptor side, List<Integer> sharers) {
    for (SideDescriptor own : of(side.key)) {
      if (own.fd != null && !own.closing) {
        sharers.remove(Integer.valueOf(Handles.numberOf(own.fd)));
      }
    }
    return sharers.isEmpty() && !writers.holds(side.key) && beginClose(side);
  }

  private synchronized boolean beginClose(SideDescriptor side) {
    boolean begins = isIdle(side);
    side.closing |= begins;
    side.unwanted |= begins;
    return begins;
  }

  private void close(SideDescriptor side) {
    if (side.fd != null) {
      calls.close(Handles.numberOf(side.fd));
    }
    synchronized (this) {
      all.remove(side);
    }
    side.closed.open();
    idle.signalAll();
  }

  private void awaitIdle(List<SideDescriptor> sides) {
    long deadline = System.nanoTime() + PATIENCE_MILLIS * 1_000_000;
    synchronized (this) {
      for (SideDescriptor side : sides) {
        side.unwanted = true;
      }
    }
    for (SideDescriptor side : sides) {
      BooleanSupplier done =
          new BooleanSupplier() {
            @Override
            public boolean getAsBoolean() {
              synchronized (SideDescriptors.this) {
                return !side.isBusy() || side.stuck;
              }
            }
          };
      if (!idle.await(deadline - System.nanoTime(), done)) {
        synchronized (this) {
          side.stuck = true;
        }
      }
    }
  }

  private synchronized List<SideDescriptor> snapshot() {
    return new ArrayList<>(all);
  }

  private synchronized List<SideDescriptor> of(FileKey key) {
    List<SideDescriptor> found = new ArrayList<>(1);
    for (SideDescriptor side : all) {
      if (side.key.equals(key)) {
        found.add(side);
      }
    }
    return found;
  }

  private static boolean isIdle(SideDescriptor side) {
    return side.users == 0 && side.fd != null && !side.closing;
  }

  private synchronized boolean isClosing(SideDescriptor side) {
    return side.closing;
  }
}
