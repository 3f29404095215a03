package dev.tipjar.agent.files;

import dev.tipjar.agent.intercept.Handle;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * The application's open handles of one file, and which of them are outdated.
 *
 * <p>Many FUSE servers number inodes by name. A handle that was opened before a change may then
 * read a replaced file, though its stat shows the successor. Its bytes must not pass for those of
 * the current version, nor the other way round.
 */
final class FileHandles {
  private final List<Handle> all = new CopyOnWriteArrayList<>();

  /** How many at the end of the list are outdated. Guarded by this. */
  private int outdated;

  /**
   * The current ones come first, and of those the newest, whose bytes no other open could better.
   */
  List<Handle> all() {
    return all;
  }

  synchronized void add(Handle handle, boolean isOutdated) {
    if (!all.contains(handle)) {
      all.add(isOutdated ? all.size() : 0, handle);
      outdated += isOutdated ? 1 : 0;
    }
  }

  synchronized void remove(Handle handle) {
    int index = all.indexOf(handle);
    if (index >= 0) {
      outdated -= index >= all.size() - outdated ? 1 : 0;
      all.remove(index);
    }
  }

  synchronized void outdateAll() {
    outdated = all.size();
  }

  synchronized boolean anyOutdated() {
    return outdated > 0;
  }
}
