package dev.tipjar.agent.files;

import dev.tipjar.agent.intercept.EngineEntry;
import dev.tipjar.agent.intercept.Handle;
import dev.tipjar.agent.intercept.Handles;
import dev.tipjar.agent.os.FileKey;
import dev.tipjar.agent.os.Stat;
import dev.tipjar.agent.os.Sys;
import dev.tipjar.cache.memory.Memory;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.FileSource;
import dev.tipjar.cache.store.Landing;
import java.io.FileDescriptor;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * One file across its versions and opens: when it was last checked, and how to read it. Prefetches
 * go through one of the application's own descriptors whenever there is one, since closing a second
 * would drop the process's locks.
 */
public final class FileState implements FileSource {
  /** The contract's second, less a margin for the time that a read takes. */
  private static final long TRUSTED_NANOS = 950_000_000;

  private static final long RECHECK_NANOS = 500_000_000;

  private final FileRegistry registry;
  final FileKey key;
  final Volume volume;
  final FileHandles handles = new FileHandles();
  private final AtomicBoolean rechecking = new AtomicBoolean();

  final OwnReads reads;

  volatile String path;

  @SuppressWarnings("NullAway.Init") // The registry sets it before anyone else sees this.
  volatile CachedFile file;

  /** When the latest stat of it began. */
  volatile long checkedAt;

  /** An offset that the kernel has read lately. */
  volatile long lastOffset;

  // The registry's lock guards these.
  Stat stat;
  long unchangedSince;
  boolean seenChanging;
  boolean mayHoldBlocksOfAnOpen;

  FileState(FileRegistry registry, Volume volume, String path, Stat stat, long checkedAt) {
    this.registry = registry;
    this.key = stat.key();
    this.volume = volume;
    this.path = path;
    this.stat = stat;
    this.checkedAt = checkedAt;
    this.unchangedSince = System.nanoTime();
    reads = new OwnReads(registry, this);
  }

  /** Its current version. */
  public CachedFile file() {
    return file;
  }

  /** What was last seen of it. Right for a new version while the cache is adding that. */
  public Stat stat() {
    return stat;
  }

  /** The volume that holds it. */
  public Volume volume() {
    return volume;
  }

  /** The absolute path that it was last reached by. */
  public String path() {
    return path;
  }

  /** The application's open handles of it that the engine knows. */
  public List<Handle> handles() {
    return handles.all();
  }

  /**
   * Whether memory may answer for a version now. It never waits: when the last check is too old, it
   * starts another in the background and says no, so the kernel answers meanwhile.
   */
  public boolean answers(CachedFile version) {
    if (!volume.answerable) {
      return false;
    }
    long checked = checkedAt;
    long age = System.nanoTime() - checked;
    boolean superseded = checked - registry.barrierNanos() <= 0;
    if (age > RECHECK_NANOS || superseded) {
      recheckSoon();
    }
    return age < TRUSTED_NANOS
        && !superseded
        && version.landing() == Landing.JVM
        && !version.isRetired();
  }

  /** Like {@link #answers}, later in a call for which that said yes. It spares the clock. */
  public boolean stillAnswers(CachedFile version) {
    return checkedAt - registry.barrierNanos() > 0 && !version.isRetired();
  }

  /** Notes that a hint gives its name, so the application is expected to open it. */
  public void named() {
    reads.named();
  }

  @Override
  public boolean isOpen() {
    return !handles().isEmpty();
  }

  /** Asks the kernel whether the file still ends where a version does. May block. */
  public boolean stillEnds(CachedFile version) {
    long buffer = Memory.allocate(1);
    try {
      int beyond = buffer == 0 ? UNAVAILABLE : readThroughApplication(version.size(), buffer, 1);
      if (beyond > 0) {
        registry.changed(key);
      }
      return beyond == 0;
    } catch (IOException e) {
      return false;
    } finally {
      Memory.free(buffer);
    }
  }

  /** Compares what the kernel gave for a read with what the version promises. */
  public void kernelRead(CachedFile version, long offset, long count) {
    boolean grew = count > 0 && offset + count > version.size();
    boolean shrank = count == -1 && offset < version.size();
    if (version.landing() == Landing.JVM && (grew || shrank)) {
      registry.changed(key);
    } else if (grew) {
      version.resize(offset + count);
    }
    if (grew && System.nanoTime() - checkedAt > RECHECK_NANOS) {
      startRecheck(true);
    }
  }

  @Override
  public int read(long offset, long address, int length) throws IOException {
    return read(offset, address, length, false);
  }

  @Override
  public int readApart(long offset, long address, int length) throws IOException {
    return read(offset, address, length, true);
  }

  @Override
  public int readAside(long offset, long address, int length) throws IOException {
    return reads.readBesideApplication(offset, address, length, false);
  }

  private int read(long offset, long address, int length, boolean apart) throws IOException {
    long start = System.nanoTime();
    int count = apart ? reads.readBesideApplication(offset, address, length, true) : UNAVAILABLE;
    if (count == UNAVAILABLE) {
      count = readThroughApplication(offset, address, length);
    }
    if (count == UNAVAILABLE) {
      count = reads.readAheadOfOpen(offset, address, length, apart);
    }
    if (count > 0) {
      lastOffset = offset;
      registry.timed(System.nanoTime() - start, count);
    }
    if (count >= 0 && count < length && file.landing() == Landing.JVM) {
      registry.changed(key);
    }
    return count;
  }

  /** The next check must then reach the server, as the application's own read would have. */
  @Override
  public void readElsewhere(long offset) {
    lastOffset = offset;
    if (!isOpen()) {
      registry.ahead.reading(this, System.nanoTime());
    }
  }

  private int readThroughApplication(long offset, long address, int length) throws IOException {
    for (Handle handle : handles()) {
      FileDescriptor fd = handle.borrow();
      if (fd != null) {
        try {
          int count = Sys.readFully(fd, address, length, offset);
          if (fd.valid()) {
            return count;
          }
        } finally {
          handle.giveBack(fd);
        }
      }
    }
    return UNAVAILABLE;
  }

  /**
   * Reads one byte. FUSE answers a stat from memory until a read reaches its server, so this makes
   * the next stat as fresh as the application's own read would have been. Where the kernel would
   * have answered that read from its pages, it costs nothing.
   */
  void touch(FileDescriptor fd, long offset) {
    long buffer = Memory.allocate(1);
    try {
      if (buffer != 0) {
        Sys.readFully(fd, buffer, 1, offset);
      }
    } catch (IOException e) {
      registry.changed(key);
    } finally {
      Memory.free(buffer);
    }
  }

  private void recheckSoon() {
    if (!rechecking.get() && EngineEntry.isSafe()) {
      startRecheck(false);
    }
  }

  private void startRecheck(boolean evenIfWritten) {
    if (rechecking.compareAndSet(false, true)) {
      registry.executor.execute(
          new Runnable() {
            @Override
            public void run() {
              try {
                recheck(evenIfWritten);
              } finally {
                rechecking.set(false);
              }
            }
          });
    }
  }

  private void recheck(boolean evenIfWritten) {
    // On NFS a stat flushes the writer's pages, and could not make the file answerable anyway.
    if (!evenIfWritten && registry.postponeIfWritten(this)) {
      return;
    }
    for (Handle handle : handles()) {
      FileDescriptor fd = handle.borrow();
      if (fd != null) {
        try {
          check(fd, volume.fuse && file.landing() == Landing.JVM);
          return;
        } finally {
          handle.giveBack(fd);
        }
      }
    }
  }

  /** Stats it through a descriptor, and has the registry act on the result. */
  void check(FileDescriptor fd, boolean touchFirst) {
    long start = System.nanoTime();
    if (touchFirst) {
      touch(fd, lastOffset);
    }
    registry.checked(this, Sys.fstat(Handles.numberOf(fd)), start);
  }
}
