package dev.tipjar.agent.files;

import dev.tipjar.agent.os.FileKey;
import dev.tipjar.agent.os.Sys;
import dev.tipjar.agent.os.ThisProcess;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Asks the kernel whether closing a descriptor could cost the process a lock, native ones included.
 * Holding none now is not enough, since a library such as SQLite locks and unlocks all the time. So
 * no other descriptor of the file may be open either: a lock would then need a whole open to fit
 * between the check and the close. One thread uses each instance.
 */
final class LockCheck {
  private static final long STALE_NANOS = 200_000;

  /** Slow to read, so read once; it covers locks held under another name of the file. */
  private final Set<Long> lockedInodes = ThisProcess.lockedInodes();

  private final Map<String, Integer> opensByPath = new HashMap<>();
  private long scannedAt = System.nanoTime() - STALE_NANOS;

  LockCheck() throws IOException {}

  Set<Long> lockedInodes() {
    return lockedInodes;
  }

  /**
   * Whether a descriptor can be closed now.
   *
   * @param own how many descriptors of this file, itself included, are the agent's
   */
  boolean isHarmlessToClose(int number, FileKey key, int own) throws IOException {
    String path = Sys.pathOf(number);
    if (path == null || lockedInodes.contains(key.inode())) {
      return false;
    }
    if (System.nanoTime() - scannedAt >= STALE_NANOS) {
      opensByPath.clear();
      for (int other : ThisProcess.descriptors()) {
        count(Sys.pathOf(other));
      }
      scannedAt = System.nanoTime();
    }
    return opensByPath.getOrDefault(path, Integer.MAX_VALUE) <= own;
  }

  private void count(@Nullable String path) {
    if (path != null) {
      opensByPath.put(path, opensByPath.getOrDefault(path, 0) + 1);
    }
  }
}
