package dev.tipjar.agent.files;

import dev.tipjar.agent.intercept.Handle;
import dev.tipjar.agent.intercept.Handles;
import dev.tipjar.agent.os.FileKey;
import dev.tipjar.agent.os.Stat;
import dev.tipjar.agent.os.Sys;
import dev.tipjar.agent.os.ThisProcess;
import java.io.FileDescriptor;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The files that this JVM has open for writing, mapped for writing or locked.
 *
 * <p>Learning which file a descriptor is can cost a round trip, so writers stay unidentified until
 * the cache first wants to answer for something; a program that only writes never pays.
 */
final class Writers {
  private static final int MAPPINGS_BETWEEN_CHECKS = 4096;
  private static final int RECENT_WRITERS = 256;

  // All guarded by this.
  private final Set<Handle> unidentified = new HashSet<>();
  private final Map<Handle, FileKey> identified = new HashMap<>();
  private final Map<FileKey, Integer> counts = new HashMap<>();
  private final Map<Long, Long> mappedAt = new HashMap<>();
  private final LinkedHashMap<FileKey, Long> leftAt = new LinkedHashMap<>();

  /** When a writer last left that is not in {@link #leftAt}. */
  private long unknownLeftAt = System.nanoTime();

  private int mappings;

  /** Counts what was opened or mapped before the hooks could tell: inherited output, above all. */
  void addEarlier(Handles handles) throws IOException {
    for (int number : ThisProcess.descriptors()) {
      Handle handle = handles.at(number);
      FileDescriptor fd = handle == null ? null : handle.get();
      String path = fd != null && fd.valid() ? null : Sys.pathOf(number);
      Stat stat =
          path != null && path.startsWith("/") && ThisProcess.isWritable(number)
              ? Sys.fstat(number)
              : null;
      // A handle that has appeared meanwhile is counted, and later removed, as itself.
      if (stat != null && handles.at(number) == handle) {
        count(stat.key(), 1);
      }
    }
    for (long inode : ThisProcess.inodesMappedForWriting()) {
      addMapping(inode);
    }
  }

  /** Notes a handle that can write or holds a lock, without finding out its file. */
  synchronized void add(Handle handle) {
    if (!identified.containsKey(handle) && !handle.isClosed()) {
      unidentified.add(handle);
    }
  }

  /** Finds out the file of a handle that was added. Null if it is closed. May block. */
  @Nullable FileKey identify(Handle handle) {
    synchronized (this) {
      if (!unidentified.contains(handle)) {
        return identified.get(handle);
      }
    }
    FileDescriptor fd = handle.borrow();
    Stat stat = fd == null ? null : Sys.fstat(Handles.numberOf(fd));
    if (fd != null) {
      handle.giveBack(fd);
    }
    synchronized (this) {
      boolean first = unidentified.remove(handle);
      if (first && stat != null) {
        identified.put(handle, stat.key());
        count(stat.key(), 1);
      } else if (first) {
        unknownLeftAt = System.nanoTime();
      }
      return identified.get(handle);
    }
  }

  /** The handles whose files are not known yet. */
  synchronized List<Handle> unidentified() {
    return unidentified.isEmpty() ? List.of() : new ArrayList<>(unidentified);
  }

  /** Forgets a handle, and returns its file if that was known. */
  synchronized @Nullable FileKey remove(Handle handle) {
    long now = System.nanoTime();
    unidentified.remove(handle);
    FileKey key = identified.remove(handle);
    if (key == null) {
      unknownLeftAt = now;
      return null;
    }
    count(key, -1);
    leftAt.remove(key);
    leftAt.put(key, now);
    if (leftAt.size() > RECENT_WRITERS) {
      long oldest = leftAt.values().iterator().next();
      leftAt.remove(leftAt.keySet().iterator().next());
      unknownLeftAt = oldest - unknownLeftAt > 0 ? oldest : unknownLeftAt;
    }
    return key;
  }

  /** Nothing tells of an unmapping, so now and then the kernel is asked which ones remain. */
  void addMapping(long inode) {
    long now = System.nanoTime();
    synchronized (this) {
      mappedAt.put(inode, now);
      if (++mappings % MAPPINGS_BETWEEN_CHECKS != 0) {
        return;
      }
    }
    Set<Long> live;
    try {
      live = ThisProcess.inodesMappedForWriting();
    } catch (IOException outOfDescriptors) {
      return;
    }
    synchronized (this) {
      // A recent one may not have been made yet.
      mappedAt
          .entrySet()
          .removeIf(e -> now - e.getValue() > 60_000_000_000L && !live.contains(e.getKey()));
    }
  }

  /** Whether a file is among those identified. */
  synchronized boolean holds(FileKey key) {
    return counts.containsKey(key) || mappedAt.containsKey(key.inode());
  }

  /** Whether a writer that has gone since a moment might have changed a file unnoticed. */
  synchronized boolean mayHaveLeft(FileKey key, long sinceNanos) {
    return unknownLeftAt - sinceNanos >= 0
        || leftAt.getOrDefault(key, unknownLeftAt) - sinceNanos >= 0;
  }

  private synchronized void count(FileKey key, int change) {
    int count = counts.getOrDefault(key, 0) + change;
    if (count == 0) {
      counts.remove(key);
    } else {
      counts.put(key, count);
    }
  }
}
