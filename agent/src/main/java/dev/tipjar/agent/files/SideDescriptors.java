package dev.tipjar.agent.files;

import dev.tipjar.agent.Monitors;
import dev.tipjar.agent.intercept.Handles;
import dev.tipjar.agent.os.FileKey;
import dev.tipjar.agent.os.Stat;
import dev.tipjar.agent.os.Sys;
import dev.tipjar.agent.os.ThisProcess;
import dev.tipjar.cache.FileSource;
import java.io.FileDescriptor;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Descriptors for files that the application has not opened yet. They can do three kinds of harm.
 *
 * <ol>
 *   <li>Closing one drops the process's locks on its file. So one is closed together with the
 *       application's own descriptor, which drops them anyway, or else after a {@link LockCheck}.
 *   <li>NFS and FUSE keep a deleted file that is open under a hidden name, and its directory then
 *       cannot be removed. So they are closed before a delete, a rename or a child process.
 *   <li>They count against the process's limit. So they are few, and go when an open shows that
 *       limit near. Sockets and pipes give no such warning.
 * </ol>
 */
public final class SideDescriptors {
  private static final long IDLE_NANOS = 1_000_000_000;
  private static final long PATIENCE_MILLIS = 1000;
  private static final int PROBED_READS = 8;

  private final Writers writers;
  private final long processLimit = ThisProcess.descriptorLimit();
  private final int capacity = (int) Math.min(192, processLimit / 32);

  // Guarded by this.
  private final List<SideDescriptor> all = new ArrayList<>();
  private final ArrayDeque<String> removedNames = new ArrayDeque<>();
  private long pausedUntil = System.nanoTime();
  private long lastSweepNanos = System.nanoTime() - IDLE_NANOS;
  private long lastRemovalNanos;
  private long everOpened;
  private boolean stopped;

  private volatile Set<Long> lockedInodes = Set.of();

  SideDescriptors(Writers writers) {
    this.writers = writers;
  }

  /** How many have been opened. */
  public synchronized long everOpened() {
    return everOpened;
  }

  /** Learns which files are locked, so that none of those is opened. Blocks. */
  public void noteLocks() {
    try {
      lockedInodes = ThisProcess.lockedInodes();
    } catch (IOException e) {
      // What cannot be checked could never be closed.
      stop();
    }
  }

  /** Closes those that have been idle for a while. Blocks. */
  public void closeIdle() {
    sweep(IDLE_NANOS);
  }

  /** Whether any is open. */
  public synchronized boolean anyOpen() {
    return !all.isEmpty();
  }

  /** Closes all that can be closed, waiting briefly for their reads. */
  public void closeAll() {
    List<SideDescriptor> doomed;
    synchronized (this) {
      doomed = new ArrayList<>(all);
      for (SideDescriptor side : doomed) {
        side.unwanted = true;
      }
    }
    if (!doomed.isEmpty()) {
      awaitIdle(doomed);
      sweep(Long.MAX_VALUE);
      // Another thread may have got to some of them first.
      awaitIdle(doomed);
    }
  }

  /** Gets out of the way of a child process, which may delete anything, for a second. */
  public void spawning() {
    synchronized (this) {
      long until = System.nanoTime() + IDLE_NANOS;
      pausedUntil = until - pausedUntil > 0 ? until : pausedUntil;
    }
    closeAll();
  }

  /** Opens no more, and closes what it can. */
  public void stop() {
    synchronized (this) {
      stopped = true;
    }
    closeAll();
  }

  /** Gets out of the way of a path that is about to be deleted or renamed. */
  public void removing(String path) {
    String name = path.substring(path.lastIndexOf('/'));
    boolean inTheWay = false;
    synchronized (this) {
      removedNames.add(name);
      lastRemovalNanos = System.nanoTime();
      if (removedNames.size() > 16) {
        removedNames.remove();
      }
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
    if (number + 2L * capacity + 16 >= processLimit) {
      boolean wasPaused;
      synchronized (this) {
        wasPaused = pausedUntil - System.nanoTime() > 0;
        pausedUntil = System.nanoTime() + 5 * IDLE_NANOS;
      }
      if (!wasPaused) {
        closeAll();
      }
    }
  }

  int read(FileState state, long offset, long address, int length) throws IOException {
    SideDescriptor side = acquire(state);
    if (side == null) {
      return FileSource.UNAVAILABLE;
    }
    try {
      FileDescriptor fd = side.opened.await(30 * PATIENCE_MILLIS) ? side.fd : null;
      if (fd == null || !side.key.equals(state.key)) {
        throw new IOException("the file is no longer at " + side.path);
      }
      int count = Sys.readFully(fd, address, length, offset);
      if (state.volume.fuse && isOnlyUser(side)) {
        refreshAttributes(state, fd, offset, address);
      }
      return count;
    } finally {
      release(side);
    }
  }

  /**
   * On FUSE a read makes the next stat a round trip, which the application would pay at its open.
   * Where the kernel keeps no pages it is left to pay, since only that stat can show it a change.
   */
  private static void refreshAttributes(
      FileState state, FileDescriptor fd, long offset, long address) throws IOException {
    Volume volume = state.volume;
    if (volume.readsAhead++ % 256 < PROBED_READS) {
      long start = System.nanoTime();
      Sys.readFully(fd, address, 1, offset);
      volume.device.recordReread(
          System.nanoTime() - start < volume.device.timings().diskNanos() / 2);
    }
    if (volume.device.keepsPages()) {
      state.check(fd, false);
    }
  }

  /** Closes the descriptors of a file whose locks the application is about to drop itself. */
  void closeWithApplication(FileKey key) {
    List<SideDescriptor> doomed = of(key);
    awaitIdle(doomed);
    for (SideDescriptor side : doomed) {
      if (beginClose(side, false)) {
        close(side);
      }
    }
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
      boolean interrupted = Thread.interrupted();
      while (isClosing(side) && !side.closed.await(PATIENCE_MILLIS)) {
        interrupted |= Thread.interrupted();
      }
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private @Nullable SideDescriptor acquire(FileState state) {
    if (needsRoom()) {
      sweep(0);
    }
    SideDescriptor side = new SideDescriptor(state.key, state.path);
    synchronized (this) {
      for (SideDescriptor existing : all) {
        if (existing.key.equals(state.key) && !existing.unwanted) {
          existing.users++;
          return existing;
        }
      }
      if (!state.isExpected() || !mayOpen(side)) {
        return null;
      }
      all.add(side);
      everOpened++;
    }
    int number = Sys.open(side.path);
    Stat stat = number < 0 ? null : Sys.fstat(number);
    synchronized (this) {
      side.fd = number < 0 ? null : Handles.wrap(number);
      side.key = stat == null ? new FileKey(0, 0) : stat.key();
      side.unwanted |= !side.key.equals(state.key);
      if (number + 2L * capacity + 16 >= processLimit) {
        pausedUntil = System.nanoTime() + 5 * IDLE_NANOS;
        side.unwanted = true;
      }
    }
    side.opened.open();
    return side;
  }

  private boolean mayOpen(SideDescriptor side) {
    // The names bar an open only while their delete or rename may still be in progress.
    if (System.nanoTime() - lastRemovalNanos > IDLE_NANOS) {
      removedNames.clear();
    }
    for (String name : removedNames) {
      if (side.passesThrough(name)) {
        return false;
      }
    }
    return !stopped
        && all.size() < capacity
        && System.nanoTime() - pausedUntil >= 0
        && !lockedInodes.contains(side.key.inode())
        && !writers.holds(side.key);
  }

  private synchronized boolean needsRoom() {
    boolean needed =
        all.size() >= capacity * 2 / 3 && System.nanoTime() - lastSweepNanos > IDLE_NANOS / 20;
    lastSweepNanos = needed ? System.nanoTime() : lastSweepNanos;
    return needed;
  }

  private synchronized void release(SideDescriptor side) {
    side.lastUsedNanos = System.nanoTime();
    if (--side.users == 0 && side.fd == null) {
      all.remove(side);
    }
    notifyAll();
  }

  /** Closes those that are unwanted or have been idle so long, where no lock is at stake. */
  private void sweep(long idleNanos) {
    List<SideDescriptor> doomed = new ArrayList<>();
    synchronized (this) {
      for (SideDescriptor side : all) {
        if (side.users == 0
            && (side.unwanted || System.nanoTime() - side.lastUsedNanos >= idleNanos)) {
          doomed.add(side);
        }
      }
    }
    try {
      LockCheck check = doomed.isEmpty() ? null : new LockCheck();
      for (int i = 0; check != null && i < doomed.size(); i++) {
        SideDescriptor side = doomed.get(i);
        lockedInodes = check.lockedInodes();
        FileDescriptor fd = side.fd;
        if (fd != null
            && check.isHarmlessToClose(Handles.numberOf(fd), side.key, countOpen(side.key))
            && beginClose(side, true)) {
          close(side);
        }
      }
    } catch (IOException ignored) {
      // Without the check they stay open, which is the lesser harm, until the next sweep.
    }
  }

  private synchronized boolean beginClose(SideDescriptor side, boolean unlessLocked) {
    if (side.closing || side.users > 0 || (unlessLocked && writers.holds(side.key))) {
      return false;
    }
    side.closing = true;
    side.unwanted = true;
    return true;
  }

  private void close(SideDescriptor side) {
    if (side.fd != null) {
      Sys.close(Handles.numberOf(side.fd));
    }
    synchronized (this) {
      all.remove(side);
      side.closed.open();
      notifyAll();
    }
  }

  private synchronized void awaitIdle(List<SideDescriptor> sides) {
    long deadline = System.nanoTime() + PATIENCE_MILLIS * 1_000_000;
    for (SideDescriptor side : sides) {
      side.unwanted = true;
      Monitors.await(
          this,
          deadline - System.nanoTime(),
          new BooleanSupplier() {
            @Override
            public boolean getAsBoolean() {
              return !side.isBusy() || side.stuck;
            }
          });
      side.stuck = side.isBusy();
    }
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

  /** One that is being opened or closed may be missing from the kernel's list. */
  private synchronized int countOpen(FileKey key) {
    int count = 0;
    for (SideDescriptor side : of(key)) {
      count += side.fd != null && !side.closing ? 1 : 0;
    }
    return count;
  }

  private synchronized boolean isOnlyUser(SideDescriptor side) {
    return side.users == 1;
  }

  private synchronized boolean isClosing(SideDescriptor side) {
    return side.closing;
  }
}
