package dev.tipjar.agent.files;

import dev.tipjar.agent.intercept.Handle;
import dev.tipjar.agent.intercept.Handles;
import dev.tipjar.agent.os.FileKey;
import dev.tipjar.agent.os.MountTable.Mount;
import dev.tipjar.agent.os.Stat;
import dev.tipjar.agent.os.Sys;
import dev.tipjar.agent.os.ThisProcess;
import dev.tipjar.cache.BlockCache;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.Landing;
import java.io.FileDescriptor;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The known files, and the keeper of the consistency contract.
 *
 * <ol>
 *   <li>A file lands in the JVM only on a volume that allows it, after two seconds without a
 *       change, and while this JVM is no {@linkplain Writers writer} of it. The kernel sets ctime
 *       before the data lands and in coarse steps, so a stat of a younger file proves nothing.
 *   <li>Opening it for writing, or locking it, retires that version before the call returns. So
 *       this JVM's changes are seen at once.
 *   <li>Each open stats it. A lock or the end of a child process voids all earlier stats, and so
 *       does the passing of a second. So the changes of others are seen by then.
 *   <li>On FUSE it does not land there while a {@linkplain FileHandles handle from before a change}
 *       is open.
 *   <li>Where an open proves nothing, no block from an earlier open answers a later one.
 *   <li>What was read {@linkplain FilesAhead ahead of an open} is dropped after two seconds.
 * </ol>
 *
 * <p>Its lock is taken before the cache's, and never held across I/O.
 */
public final class FileRegistry {
  private static final long SETTLED_NANOS = 2_000_000_000;

  private final BlockCache cache;
  private final Scope scope;
  private final Listener listener;
  private final int maxFiles;
  private final Writers writers = new Writers();
  final Executor executor;
  final SideDescriptors sides;
  final EarlyLookUps lookUps;
  final FilesAhead ahead = new FilesAhead();

  /** From the least recently used. */
  private final LinkedHashMap<FileKey, FileState> states = new LinkedHashMap<>(64, 0.75f, true);

  private volatile long barrierNanos = System.nanoTime();

  /** Set before the first file lands in the JVM. From then on no open goes unchecked. */
  private volatile boolean answering;

  /** Hears how long the agent's own reads take. */
  public interface Listener {
    /** A read of so many bytes took this long. */
    void timed(long nanos, long bytes);
  }

  /**
   * Creates an empty registry.
   *
   * @param maxFiles beyond this many, closed files are forgotten
   * @param longestListing how many names of one directory may be read
   */
  public FileRegistry(
      BlockCache cache,
      Scope scope,
      Executor executor,
      Listener listener,
      int maxFiles,
      int longestListing) {
    this.cache = cache;
    this.scope = scope;
    this.executor = executor;
    this.listener = listener;
    this.maxFiles = maxFiles;
    sides = new SideDescriptors(writers, executor, new RealDescriptorCalls());
    LongSupplier wallMillis =
        new LongSupplier() {
          @Override
          public long getAsLong() {
            return System.currentTimeMillis();
          }
        };
    lookUps =
        new EarlyLookUps(
            new RealNamespace(scope, listener), wallMillis, scope.strict, longestListing);
  }

  /** Takes in the writers from before it heard of events. Call before attaching anything. */
  public void addEarlierWriters(Handles handles) throws IOException {
    for (Handle handle : handles.all()) {
      if (handle.isWritable() || handle.wasLocked()) {
        writers.add(handle);
      }
      if (handle.wasMappedForWriting()) {
        mappingForWriting(handle);
      }
    }
    writers.addEarlier(handles);
  }

  /** The descriptors that the agent has opened for itself. */
  public SideDescriptors sides() {
    return sides;
  }

  /** The rules for touching a name before the application does. */
  public EarlyLookUps lookUps() {
    return lookUps;
  }

  /** The application has opened a path for reading. Does not block. */
  public void opened(String path) {
    lookUps.opened(path);
    ahead.opened(path, System.nanoTime());
  }

  /** Whether one more name may be foreseen, at the pace at which the application opens files. */
  public boolean isWithinPace(String path) {
    return ahead.admits(path, System.nanoTime());
  }

  /** Whether a path's mount sends even the stat that follows an open to the server. No I/O. */
  public boolean statIsAlwaysSlow(String path) {
    Mount mount = scope.volumes.mounts().byPath(path);
    return mount != null && !mount.keepsNames();
  }

  /** Whether the JVM's cache has ever answered, so that every open must be attached. */
  public boolean isAnswering() {
    return answering;
  }

  /**
   * Finds out which file a readable handle is, and checks that file. May block.
   *
   * @param justOpened whether the application is still inside its open
   * @param onlyIfSuspect whether to pass over an unknown file on a volume that has never been slow
   * @return null if it is closed, passed over or out of scope
   */
  public @Nullable FileState attach(Handle handle, boolean justOpened, boolean onlyIfSuspect) {
    FileDescriptor fd = handle.borrow();
    if (fd == null) {
      return null;
    }
    try {
      int number = Handles.numberOf(fd);
      long start = System.nanoTime();
      Stat stat = Sys.fstat(number);
      String given = handle.path();
      String path = given != null ? given : Sys.pathOf(number);
      Volume volume = stat == null || path == null ? null : scope.volumeOf(stat, path, number);
      if (stat == null
          || path == null
          || volume == null
          || (onlyIfSuspect && !volume.isSuspect() && !knows(stat.key()))) {
        return null;
      }
      boolean outdated =
          volume.fuse && !justOpened && stat.changedNanos() / 1_000_000 > handle.openedMillis();
      lookUps.opened(path);
      lookUps.isOld(path, stat);
      return register(stat, volume, path, start, handle, outdated);
    } finally {
      handle.giveBack(fd);
    }
  }

  /** The file at an absolute path, or null if there is none that may be touched. Blocks. */
  public @Nullable FileState resolve(String path, boolean disclosed) {
    long start = System.nanoTime();
    EarlyLookUps.Found found = lookUps.find(path, disclosed);
    Volume volume = found == null ? null : scope.volumeOf(found.stat(), path, -1);
    if (found == null || volume == null) {
      return null;
    }
    FileState state = register(found.stat(), volume, path, start, null, false);
    state.reads.foundAt(found.path());
    return state;
  }

  /** The application is closing a handle, which drops its locks on the file whatever else is. */
  public void closing(Handle handle, @Nullable FileState state) {
    detach(handle, state);
    if (state != null) {
      state.reads.closed();
      sides.closeWithApplication(state.key);
    }
  }

  /** The cache has heard of the last reads of a handle that is closed or abandoned. */
  public synchronized void closed(FileState state) {
    if (state.handles().isEmpty()) {
      cache.closed(state.file);
      dropBlocksOfEarlierOpens(state);
    }
  }

  /** Drops what was read ahead of opens that have not come. Call it now and then. */
  public synchronized void dropExpired() {
    for (FileState state : ahead.takeExpired(System.nanoTime())) {
      dropBlocks(state);
      state.reads.expireAttributesSoon();
    }
  }

  /** Forgets a handle. */
  public void detach(Handle handle, @Nullable FileState state) {
    if (state != null) {
      state.handles.remove(handle);
    }
    FileKey written = handle.isWritable() || handle.wasLocked() ? writers.remove(handle) : null;
    if (written != null && handle.isWritable()) {
      changed(written);
    }
  }

  /** A handle that can write has been opened. */
  public void openedForWriting(Handle handle) {
    writers.add(handle);
    if (answering) {
      identify(handle);
    }
  }

  /** A lock is about to be taken through a handle. */
  public void locking(Handle handle) {
    writers.add(handle);
    FileKey key = identify(handle);
    if (key != null) {
      sides.awaitClose(key);
    }
  }

  /** A writable mapping, which outlives its handle, is about to be made. */
  public void mappingForWriting(Handle handle) {
    FileKey key = identify(handle);
    if (key != null) {
      writers.addMapping(key.inode());
    }
  }

  /** Voids every check made so far. */
  public synchronized void synchronised() {
    barrierNanos = System.nanoTime();
  }

  /** Lets go of every file. */
  public synchronized void clear() {
    for (FileState state : states.values()) {
      cache.retire(state.file);
    }
    states.clear();
  }

  long barrierNanos() {
    return barrierNanos;
  }

  void timed(long nanos, long bytes) {
    listener.timed(nanos, bytes);
  }

  /** Sends a file back to the kernel, and starts its two seconds again. */
  synchronized void changed(FileKey key) {
    FileState state = states.get(key);
    if (state != null) {
      state.seenChanging = true;
      state.unchangedSince = System.nanoTime();
      land(state, Landing.KERNEL, false);
    }
  }

  /** Acts on a stat of a known file that began at the given moment; null if it failed. */
  void checked(FileState state, @Nullable Stat stat, long startNanos) {
    scope.volumes.refreshIfOld();
    identifyWriters(state.volume);
    synchronized (this) {
      if (states.get(state.key) != state) {
        return;
      }
      if (stat == null || !stat.key().equals(state.key)) {
        changed(state.key);
        state.checkedAt = startNanos;
      } else {
        apply(state, stat, startNanos);
      }
    }
  }

  /** Puts off the next check of a file that this JVM writes, and returns whether it is one. */
  synchronized boolean postponeIfWritten(FileState state) {
    boolean written = state.file.landing() == Landing.KERNEL && writers.holds(state.key);
    if (written) {
      state.checkedAt = System.nanoTime();
    }
    return written;
  }

  private FileState register(
      Stat stat,
      Volume volume,
      String path,
      long startNanos,
      @Nullable Handle handle,
      boolean outdated) {
    identifyWriters(volume);
    synchronized (this) {
      FileState state = states.get(stat.key());
      if (state != null && state.volume != volume) {
        cache.retire(state.file);
      }
      if (state == null || state.volume != volume) {
        state = new FileState(this, volume, path, stat, startNanos);
        join(state, handle, outdated);
        Landing landing = mayLandInJvm(state, startNanos) ? Landing.JVM : Landing.KERNEL;
        state.file = cache.addFile(volume.device, state, landing, stat.size(), null);
        forgetOldest();
        states.put(stat.key(), state);
      } else {
        state.path = path;
        boolean opens = handle != null && !state.handles().contains(handle);
        if (handle != null) {
          prepareFor(handle, state);
        }
        CachedFile version = state.file;
        long checkedAt = state.checkedAt;
        apply(state, stat, startNanos);
        if (volume.fuse && !opens && state.isOpen() && state.file == version) {
          // No read went to the server before this stat, so it cannot stand in for a check.
          state.checkedAt = checkedAt;
        }
        join(state, handle, outdated);
        if (state.handles.anyOutdated()) {
          land(state, Landing.KERNEL, false);
        }
      }
      return state;
    }
  }

  private static void join(FileState state, @Nullable Handle handle, boolean outdated) {
    if (handle != null) {
      state.handles.add(handle, outdated);
      state.mayHoldBlocksOfAnOpen = true;
    }
  }

  /** Sees to it that a new handle is answered from no block that might be older than its open. */
  private void prepareFor(Handle handle, FileState state) {
    if (!state.handles().contains(handle)) {
      dropBlocksOfEarlierOpens(state);
      if (ahead.takeIsExpired(state, System.nanoTime())) {
        dropBlocks(state);
      }
    }
  }

  private void dropBlocksOfEarlierOpens(FileState state) {
    if (state.mayHoldBlocksOfAnOpen && !state.volume.openProvesFreshness) {
      state.mayHoldBlocksOfAnOpen = !state.handles().isEmpty();
      dropBlocks(state);
    }
  }

  /** A cluster holds more blocks of a version, out of reach, so there it takes a new version. */
  private void dropBlocks(FileState state) {
    CachedFile file = state.file;
    if (file.landing() == Landing.JVM && file.hasTier() && !file.isRetired()) {
      state.file = cache.addFile(state.volume.device, state, Landing.JVM, file.size(), file);
    } else if (file.landing() == Landing.JVM) {
      cache.dropBlocks(file);
    }
  }

  private void apply(FileState state, Stat stat, long startNanos) {
    boolean changed = !stat.isSameVersion(state.stat);
    if (changed) {
      if (state.volume.fuse) {
        state.handles.outdateAll();
        sides.outdate(state.key);
      }
      state.stat = stat;
      state.seenChanging = true;
      state.unchangedSince = System.nanoTime();
    }
    boolean inJvm = state.file.landing() == Landing.JVM;
    boolean jvm = inJvm ? !changed && !state.volume.gone : mayLandInJvm(state, startNanos);
    land(state, jvm ? Landing.JVM : Landing.KERNEL, changed);
    if (startNanos - state.checkedAt > 0) {
      state.checkedAt = startNanos;
    }
  }

  private void land(FileState state, Landing landing, boolean resized) {
    CachedFile old = state.file;
    if (old.landing() != landing) {
      state.file = cache.addFile(state.volume.device, state, landing, state.stat.size(), old);
    } else if (resized) {
      old.resize(state.stat.size());
    }
  }

  private boolean mayLandInJvm(FileState state, long startNanos) {
    Stat stat = state.stat;
    long wallNanos = System.currentTimeMillis() * 1_000_000 - (System.nanoTime() - startNanos);
    // Our own clock covers a server whose clock is ahead, and is the only one trusted once the
    // file has been seen to change.
    boolean settled =
        startNanos - state.unchangedSince >= SETTLED_NANOS
            || (!state.seenChanging && wallNanos - stat.changedNanos() >= SETTLED_NANOS);
    return state.volume.answerable
        && !state.volume.gone
        && settled
        && stat.size() > 0
        && !state.handles.anyOutdated()
        && !writers.holds(state.key)
        && !writers.mayHaveLeft(state.key, startNanos);
  }

  /** A writer that arrives later sees {@link #answering}, and identifies itself. */
  private void identifyWriters(Volume volume) {
    if (volume.answerable && !volume.writersKnown) {
      answering = true;
      for (Handle handle : writers.unidentified()) {
        if (!isElsewhere(handle, volume)) {
          identify(handle);
        }
      }
      volume.writersKnown = true;
    }
  }

  /** A stat of a file on another server would hang a reader of this volume if that one hangs. */
  private boolean isElsewhere(Handle writer, Volume volume) {
    FileDescriptor fd = writer.borrow();
    if (fd == null) {
      return false;
    }
    try {
      Mount mount = scope.volumes.mounts().byId(ThisProcess.mountId(Handles.numberOf(fd)));
      return mount != null && mount.isRemoteFrom(volume.mount);
    } finally {
      writer.giveBack(fd);
    }
  }

  private @Nullable FileKey identify(Handle writer) {
    FileKey key = writers.identify(writer);
    if (key != null) {
      changed(key);
    }
    return key;
  }

  private synchronized boolean knows(FileKey key) {
    return states.containsKey(key);
  }

  /** A file that is open counts as just used. */
  private void forgetOldest() {
    if (states.size() < maxFiles) {
      return;
    }
    List<FileKey> open = new ArrayList<>();
    Iterator<FileState> oldest = states.values().iterator();
    while (states.size() >= maxFiles && open.size() < 8 && oldest.hasNext()) {
      FileState state = oldest.next();
      if (state.handles().isEmpty()) {
        oldest.remove();
        cache.retire(state.file);
      } else {
        open.add(state.key);
      }
    }
    for (FileKey key : open) {
      states.put(key, states.remove(key));
    }
  }
}
