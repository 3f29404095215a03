package dev.tipjar.inference.speculation.host;

import dev.tipjar.cache.threads.Latch;
import java.util.concurrent.locks.LockSupport;

/** Time as speculation tells it and waits for it to pass. */
public interface Timer {
  /** The real one. */
  Timer SYSTEM =
      new Timer() {
        @Override
        public long nanos() {
          return System.nanoTime();
        }

        @Override
        public boolean await(Latch latch, long millis) {
          return latch.await(millis);
        }

        @Override
        public void pause(long nanos) {
          LockSupport.parkNanos(nanos);
        }
      };

  long nanos();

  /** Has a thread of the application wait at most this long. Tells whether the latch is open. */
  boolean await(Latch latch, long millis);

  /** Has the speculating thread wait for data. */
  void pause(long nanos);
}
