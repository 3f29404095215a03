package dev.tipjar.agent.engine;

import dev.tipjar.agent.files.FileRegistry;
import dev.tipjar.cache.store.Settings;

/**
 * Whether anything has been slow lately, for the application or for the agent on its behalf. While
 * nothing has, opens and look-ups are not worth a thought. Races are benign.
 */
final class RecentSlowness implements FileRegistry.Listener {

  /** Looking ahead makes opens quick, so it takes more quick ones than it is ever ahead by. */
  private static final int EVENTS = 512;

  private final long slowNanos;
  private volatile int eventsLeft = EVENTS;

  /** While {@code enabled=off}, nothing is of interest. */
  volatile boolean paused;

  RecentSlowness(long slowNanos) {
    this.slowNanos = slowNanos;
  }

  @Override
  public void timed(long nanos, long bytes) {
    if (Settings.isSlow(nanos, bytes, slowNanos)) {
      renew();
    }
  }

  void renew() {
    eventsLeft = EVENTS;
  }

  /** Counts an open or a look-up, and returns whether it is of interest. */
  boolean admits(boolean slow) {
    int left = slow ? EVENTS : eventsLeft;
    if (left > 0) {
      eventsLeft = left - 1;
    }
    return left > 0 && !paused;
  }
}
