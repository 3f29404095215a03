package dev.tipjar.cache.memory;

import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/**
 * Raw memory. It comes from {@code malloc}, not from direct buffers, so the cache cannot use up the
 * application's direct-memory allowance. Nothing here checks bounds.
 */
public final class Memory {
  private static final Unsafe UNSAFE = Unsafe.getUnsafe();
  private static final long BYTE_ARRAY_BASE = byteArrayBase();

  private Memory() {}

  /** Returns the address of new memory, or 0 if the system has none to give. */
  public static long allocate(long bytes) {
    try {
      return UNSAFE.allocateMemory(bytes);
    } catch (OutOfMemoryError refused) {
      return 0;
    }
  }

  /** Frees what {@link #allocate} returned. */
  public static void free(long address) {
    UNSAFE.freeMemory(address);
  }

  /** Copies to index {@code at} of {@code array}, or to address {@code at} if there is no array. */
  public static void copy(long from, byte @Nullable [] array, long at, int bytes) {
    UNSAFE.copyMemory(null, from, array, array == null ? at : BYTE_ARRAY_BASE + at, bytes);
  }

  /** Copies from an array to an address. */
  public static void copy(byte[] array, int index, long to, int bytes) {
    UNSAFE.copyMemory(array, BYTE_ARRAY_BASE + index, null, to, bytes);
  }

  /** The {@code long} at an address. */
  public static long getLong(long address) {
    return UNSAFE.getLong(address);
  }

  /** The constant is an {@code int} on JDK 17 and a {@code long} on 25, so it cannot be linked. */
  private static long byteArrayBase() {
    try {
      return ((Number) Unsafe.class.getField("ARRAY_BYTE_BASE_OFFSET").get(null)).longValue();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this JDK does not give the layout of arrays", e);
    }
  }
}
