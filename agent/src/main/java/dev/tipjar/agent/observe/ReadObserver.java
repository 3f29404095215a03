package dev.tipjar.agent.observe;

import dev.tipjar.cache.trace.TraceEvent.Found;

/** Hears of the application's reads, on the thread that makes them. It must not block. */
public interface ReadObserver {
  /** A read is about to start. It may end without a call of {@link #read}. */
  default void reading() {}

  /** A read delivered bytes. Its start is on the clock of {@link System#nanoTime}. */
  void read(String path, long offset, int length, Found found, long startNanos, long stallNanos);

  /** An open was slow. */
  default void openedSlowly(String path, long startNanos, long stallNanos) {}

  /** A file is about to be mapped. */
  default void mapping(String path) {}

  /** Observing failed, and it will hear no more. The stack may be nearly full. */
  void dropped(Throwable cause);
}
