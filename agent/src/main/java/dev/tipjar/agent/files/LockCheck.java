package dev.tipjar.agent.files;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Asks the kernel whether closing a descriptor could cost the process a lock, native ones included.
 * Holding none now is not enough, since a library such as SQLite locks and unlocks all the time. So
 * no other descriptor of the file may be open either: a lock would then need a whole open to fit
 * between the check and the close. Threads that ask together share one look at the descriptors.
 */
final class LockCheck {
  private static final long DESCRIPTORS_TRUSTED_NANOS = 200_000;

  /** The table of locks is slow to read, and only adds those held under another name of a file. */
  private static final long LOCKS_TRUSTED_NANOS = 100_000_000;

  /** A process with thousands of sockets must not spend a processor on listing them. */
  private static final int REST_PER_SCAN = 4;

  private static final long SLOWEST_NANOS_PER_PATH = 10_000;

  private final DescriptorCalls calls;

  private volatile Set<Long> lockedInodes = Set.of();
  private volatile long restUntil = System.nanoTime();

  // Guarded by this.
  private Map<Integer, String> openPaths = Map.of();
  private long scannedAt = System.nanoTime() - DESCRIPTORS_TRUSTED_NANOS;
  private long scanStartedAt = scannedAt;
  private long locksReadAt = System.nanoTime() - LOCKS_TRUSTED_NANOS;

  LockCheck(DescriptorCalls calls) {
    this.calls = calls;
  }

  /** Whether a file was locked when the table of locks was last read. Does not block. */
  boolean wasLocked(long inode) {
    return lockedInodes.contains(inode);
  }

  /** How long a check that nobody waits for should be put off. Does not block. */
  long restNanos() {
    return restUntil - System.nanoTime();
  }

  /** Reads the table of locks, unless that has just been done. */
  synchronized void readLocks() throws IOException {
    if (System.nanoTime() - locksReadAt >= LOCKS_TRUSTED_NANOS) {
      lockedInodes = calls.lockedInodes();
      locksReadAt = System.nanoTime();
    }
  }

  /**
   * The numbers of all descriptors of an open file. Null if it is locked or if they are unknown.
   *
   * @param openedAt when the descriptor was opened; an earlier look saw its number's previous use
   */
  synchronized @Nullable List<Integer> sharersOf(int number, long inode, long openedAt)
      throws IOException {
    readLocks();
    long start = System.nanoTime();
    if (start - scannedAt >= DESCRIPTORS_TRUSTED_NANOS || scanStartedAt - openedAt <= 0) {
      openPaths = calls.openPaths();
      scanStartedAt = start;
      scannedAt = System.nanoTime();
      // By the count, since a scan that was merely descheduled is no reason to hold files longer.
      restUntil =
          scannedAt
              + REST_PER_SCAN
                  * Math.min(scannedAt - start, openPaths.size() * SLOWEST_NANOS_PER_PATH);
    }
    String path = openPaths.get(number);
    if (path == null || lockedInodes.contains(inode)) {
      return null;
    }
    List<Integer> sharers = new ArrayList<>();
    for (Map.Entry<Integer, String> open : openPaths.entrySet()) {
      if (open.getValue().equals(path)) {
        sharers.add(open.getKey());
      }
    }
    return sharers;
  }
}
