package dev.tipjar.inference.speculation;

import dev.tipjar.cache.threads.Latch;
import dev.tipjar.inference.speculation.host.Timer;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Time in which computing takes none, so that counts do not depend on how busy the machine is. It
 * passes only in stalls, and in waits for a speculating thread that is stuck.
 */
final class SteppedTimer implements Timer {
  private final AtomicLong now = new AtomicLong();
  private final Latch freed = new Latch();
  private volatile boolean stuck;

  @Override
  public long nanos() {
    return now.get();
  }

  @Override
  public boolean await(Latch latch, long millis) {
    while (!latch.await(1)) {
      if (stuck) {
        pause(millis * 1_000_000);
        return false;
      }
    }
    return true;
  }

  @Override
  public void pause(long nanos) {
    now.addAndGet(nanos);
  }

  /** Keeps the calling thread, which is the speculating one, until {@link #free}. */
  void stick() {
    stuck = !freed.isOpen();
    freed.await(Integer.MAX_VALUE);
  }

  boolean isStuck() {
    return stuck;
  }

  void free() {
    stuck = false;
    freed.open();
  }
}
