package dev.tipjar.agent.files;

import java.util.Iterator;
import java.util.LinkedHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What has been learned of the directories that were used lately, within a limit on the names held.
 * Does no I/O, and any thread may call it.
 */
final class Directories {
  /** A directory costs about as much memory as this many names. */
  private static final int NAMES_PER_DIRECTORY = 32;

  private final long maxNames;

  // Guarded by this. The least recently used come first.
  private final LinkedHashMap<String, Directory> byPath = new LinkedHashMap<>(16, 0.75f, true);
  private long heldNames;

  /** One directory. Its monitor is held while it is examined, so that only one thread does that. */
  static final class Directory {
    final String path;

    /** Whether it can be looked up without making its name missing. */
    volatile boolean exists;

    /** Until this time of day, in milliseconds, something may still be writing here. */
    volatile long busyUntilMillis;

    /** When its attributes were last read, by the same clock; 0 for never. */
    volatile long checkedAtMillis;

    /** Its mtime then. */
    volatile long mtimeNanos;

    /** What a listing has shown since that mtime. */
    volatile @Nullable DirectoryNames names;

    private Directory(String path) {
      this.path = path;
    }

    private int weight() {
      DirectoryNames listed = names;
      return NAMES_PER_DIRECTORY + (listed == null ? 0 : listed.size());
    }
  }

  Directories(long maxNames) {
    this.maxNames = maxNames;
  }

  static String parentOf(String path) {
    return path.substring(0, Math.max(1, path.lastIndexOf('/')));
  }

  static String nameOf(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  /** The record of a directory, which is blank if there was none. */
  synchronized Directory get(String path) {
    Directory directory = byPath.get(path);
    if (directory == null) {
      directory = new Directory(path);
      byPath.put(path, directory);
      heldNames += directory.weight();
      trim();
    }
    return directory;
  }

  @SuppressWarnings("ReferenceEquality")
  synchronized void setNames(Directory directory, @Nullable DirectoryNames names) {
    int before = directory.weight();
    directory.names = names;
    if (byPath.get(directory.path) == directory) {
      heldNames += directory.weight() - before;
      trim();
    }
  }

  private void trim() {
    for (Iterator<Directory> oldest = byPath.values().iterator();
        heldNames > maxNames && byPath.size() > 1; ) {
      heldNames -= oldest.next().weight();
      oldest.remove();
    }
  }
}
