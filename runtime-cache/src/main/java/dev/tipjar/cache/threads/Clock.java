package dev.tipjar.cache.threads;

/** The source of time for policy code, so that tests can run it in virtual time. */
public interface Clock {
  /** The machine's monotonic clock. */
  Clock SYSTEM =
      new Clock() {
        @Override
        public long nanos() {
          return System.nanoTime();
        }
      };

  /** Nanoseconds since an arbitrary origin. */
  long nanos();
}
