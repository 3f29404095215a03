package dev.tipjar.agent.files;

import java.util.ArrayDeque;

/**
 * When the agent may open a descriptor of its own. The lock of {@link SideDescriptors} guards it.
 */
final class OpenLimits {
  private static final int MOST_DESCRIPTORS = 192;
  private static final int SHARE_OF_PROCESS_LIMIT = 32;
  private static final int REMEMBERED_REMOVALS = 16;
  private static final long SECOND_NANOS = 1_000_000_000;

  private final long processLimit;
  private final int capacity;
  private final ArrayDeque<String> removedNames = new ArrayDeque<>();
  private long lastRemovalNanos;
  private long pausedUntil = System.nanoTime();
  private boolean stopped;

  OpenLimits(long processLimit) {
    this.processLimit = processLimit;
    capacity = (int) Math.min(MOST_DESCRIPTORS, processLimit / SHARE_OF_PROCESS_LIMIT);
  }

  /**
   * Whether one more may be opened beside so many. Those of files that the application has open
   * stay until it closes them, so they leave half of the room to the others.
   */
  boolean allow(SideDescriptor side, int open) {
    // The names bar an open only while their delete or rename may still be in progress.
    if (System.nanoTime() - lastRemovalNanos > SECOND_NANOS) {
      removedNames.clear();
    }
    for (String name : removedNames) {
      if (side.passesThrough(name)) {
        return false;
      }
    }
    int most = side.user.isOpenInApplication() ? capacity / 2 : capacity;
    return !stopped && !isPaused() && open < most;
  }

  /** Whether the number that an open just got shows that few are left. Needs no lock. */
  boolean isNearProcessLimit(int number) {
    return number + 2L * capacity + 16 >= processLimit;
  }

  boolean isPaused() {
    return pausedUntil - System.nanoTime() > 0;
  }

  void pause(int seconds) {
    long until = System.nanoTime() + seconds * SECOND_NANOS;
    pausedUntil = until - pausedUntil > 0 ? until : pausedUntil;
  }

  void stop() {
    stopped = true;
  }

  /** Notes a name, with its leading slash, that is being deleted or renamed. */
  void removing(String name) {
    removedNames.add(name);
    lastRemovalNanos = System.nanoTime();
    if (removedNames.size() > REMEMBERED_REMOVALS) {
      removedNames.remove();
    }
  }
}
