package dev.tipjar.agent.files;

import static dev.tipjar.cache.store.FileSource.UNAVAILABLE;

import dev.tipjar.agent.base.AgentThread;
import dev.tipjar.agent.intercept.Handle;
import dev.tipjar.agent.intercept.Handles;
import dev.tipjar.agent.os.Sys;
import dev.tipjar.cache.store.Landing;
import java.io.FileDescriptor;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The reads of one file that go through descriptors of the agent's own: ahead of the application's
 * open, or beside it on a mount that serves one read at a time for each descriptor.
 */
final class OwnReads implements SideDescriptor.User {
  /** Of each so many files that are read ahead, the first few show whether pages are kept. */
  private static final int FILES_BETWEEN_PROBES = 256;

  private static final int PROBED_FILES = 8;

  /** An open descriptor can be in the way of others, so it never idles for longer. */
  private static final long LONGEST_LINGER_NANOS = 200_000_000;

  private static final int PAUSE_MEMORY_FILES = 128;

  private final FileRegistry registry;
  private final FileState state;

  /** The path to open it by, whose last part is no link; null until its name has been resolved. */
  private volatile @Nullable String pathBehindLinks;

  /** Whether a hint has ever given its name, and whether one has since the last close. */
  private volatile boolean everNamed;

  private volatile boolean awaited;

  /** When it was last read ahead of its open; 0 if it has not been since its last close. */
  private volatile long lastReadEndNanos;

  /** When the application last closed it. */
  private volatile long closedAt = System.nanoTime() - FilesAhead.GOOD_FOR_NANOS;

  /** Whether the kernel holds attributes that the agent asked for after its reads. */
  private volatile boolean attributesRefreshed;

  /** Whether another descriptor turned out to lead to another version, or could not be had. */
  private volatile boolean keepsToApplication;

  OwnReads(FileRegistry registry, FileState state) {
    this.registry = registry;
    this.state = state;
  }

  void foundAt(String path) {
    pathBehindLinks = path;
  }

  void named() {
    everNamed = true;
    awaited = true;
  }

  void closed() {
    awaited = false;
    lastReadEndNanos = 0;
    closedAt = System.nanoTime();
  }

  /**
   * Reads a file that the application does not have open, if the contract allows that.
   *
   * @param apart whether the read should not share a descriptor with one elsewhere in the file
   */
  int readAheadOfOpen(long offset, long address, int length, boolean apart) throws IOException {
    String path = path();
    long start = System.nanoTime();
    SideDescriptor side =
        mayOpenAhead(path) ? registry.sides.acquire(wanted(), path, offset, length, apart) : null;
    if (side == null) {
      return UNAVAILABLE;
    }
    boolean finished = true;
    try {
      FileDescriptor fd = side.await(state.key);
      if (!state.file.isDisclosed() && !registry.lookUps.isOld(path, side.stat())) {
        return UNAVAILABLE;
      }
      registry.ahead.reading(state, System.nanoTime());
      int count = Sys.readFully(fd, address, length, offset);
      state.lastOffset = offset;
      finished = offset + count >= state.file.size();
      return count;
    } finally {
      long lingerNanos = lingerNanos(start);
      registry.sides.release(side, finished ? 0 : lingerNanos);
    }
  }

  /**
   * Reads a file that the application has open through another descriptor, or says that there is
   * none. That is only for a settled file, and only if the new descriptor shows the same version.
   */
  int readBesideApplication(long offset, long address, int length, boolean alone)
      throws IOException {
    boolean allowed =
        AgentThread.isCurrent() && !keepsToApplication && state.file.landing() == Landing.JVM;
    SideDescriptor side = allowed ? acquireBesideApplication(offset, length, alone) : null;
    if (side == null) {
      return UNAVAILABLE;
    }
    try {
      FileDescriptor fd = side.awaitOrNull(state.key);
      if (fd == null || !side.stat().isSameVersion(state.stat())) {
        keepsToApplication = true;
        return UNAVAILABLE;
      }
      return Sys.readFully(fd, address, length, offset);
    } finally {
      registry.sides.release(side, 0);
    }
  }

  /**
   * Undoes {@link #finishedReading} for a file whose open has not come. The kernel cannot be asked
   * to drop its pages. But a read that reaches a FUSE server makes the next stat reach it too, and
   * that stat, at the application's open, drops the pages if the file has changed.
   */
  void expireAttributesSoon() {
    if (attributesRefreshed && state.volume.fuse && !state.volume.mount.readOnly()) {
      attributesRefreshed = false;
      registry.executor.execute(
          new Runnable() {
            @Override
            public void run() {
              readUncached();
            }
          });
    }
  }

  /**
   * A read makes the next stat a round trip, which the application would pay at its open. Where the
   * kernel keeps no pages it is left to pay, since only that stat can show it a change.
   */
  @Override
  public void finishedReading(FileDescriptor fd) {
    Volume volume = state.volume;
    if (volume.fuse && volume.filesReadAhead++ % FILES_BETWEEN_PROBES < PROBED_FILES) {
      long start = System.nanoTime();
      state.touch(fd, state.lastOffset);
      long nanos = System.nanoTime() - start;
      volume.device.recordReread(nanos < volume.device.timings().diskNanos() / 2);
    }
    if (volume.hasServer && volume.device.keepsPages()) {
      attributesRefreshed = true;
      state.check(fd, false);
    }
  }

  @Override
  public boolean isOpenInApplication() {
    return state.isOpen();
  }

  /**
   * How long to await another read: as long as a new open would take, or twice the pauses that
   * files of this mount have lately shown between reads, as when each read leads to the next.
   */
  private long lingerNanos(long readStartNanos) {
    Volume volume = state.volume;
    long usualNanos = volume.pauseNanos;
    long pauseNanos = readStartNanos - lastReadEndNanos;
    if (lastReadEndNanos == 0) {
      volume.pauseNanos = usualNanos - usualNanos / PAUSE_MEMORY_FILES;
    } else if (2 * pauseNanos < LONGEST_LINGER_NANOS) {
      volume.pauseNanos = Math.max(usualNanos, pauseNanos);
    }
    lastReadEndNanos = System.nanoTime();
    return Math.max((long) volume.device.timings().diskNanos(), 2 * volume.pauseNanos);
  }

  /** The file is reached through the application's descriptor, so no name is looked up. */
  private @Nullable SideDescriptor acquireBesideApplication(
      long offset, int length, boolean alone) {
    for (Handle handle : state.handles()) {
      FileDescriptor fd = handle.borrow();
      if (fd != null) {
        try {
          String link = "/proc/self/fd/" + Handles.numberOf(fd);
          return registry.sides.acquire(wanted(), link, offset, length, alone);
        } finally {
          handle.giveBack(fd);
        }
      }
    }
    return null;
  }

  private void readUncached() {
    SideDescriptor side = wanted();
    if (!state.isOpen() && registry.sides.acquireUncached(side)) {
      try {
        FileDescriptor fd = side.awaitOrNull(state.key);
        if (fd != null) {
          // The last byte, since a server that streams would send all that follows.
          state.touch(fd, Math.max(0, side.stat().size() - 1));
        }
      } finally {
        registry.sides.release(side, 0);
      }
    }
  }

  /** A read that was meant for one of the application's descriptors must not outlive that. */
  private boolean mayOpenAhead(String path) {
    if (!awaited && !(everNamed && state.file.isForetold())) {
      return false;
    }
    // A program that opens a file again and again may well be watching it for a change.
    boolean watched =
        !state.volume.openProvesFreshness
            && System.nanoTime() - closedAt < FilesAhead.GOOD_FOR_NANOS;
    return state.file.isDisclosed() || (!watched && registry.lookUps.isStillQuiet(path));
  }

  private SideDescriptor wanted() {
    return new SideDescriptor(state.key, path(), this);
  }

  private String path() {
    String behindLinks = pathBehindLinks;
    return behindLinks != null ? behindLinks : state.path;
  }
}
