package dev.tipjar.cache.memory;

import jdk.internal.misc.Unsafe;

/**
 * Looks at a thread's interrupt flag without {@code isInterrupted}, which a program can override.
 */
public final class InterruptFlag {
  private static final Unsafe UNSAFE = Unsafe.getUnsafe();
  private static final long FLAG = UNSAFE.objectFieldOffset(Thread.class, "interrupted");

  private InterruptFlag() {}

  /** Whether the calling thread has been interrupted. */
  public static boolean isSet() {
    return UNSAFE.getBooleanVolatile(Thread.currentThread(), FLAG);
  }
}
