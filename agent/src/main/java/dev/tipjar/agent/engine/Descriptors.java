package dev.tipjar.agent.engine;

import java.io.FileDescriptor;
import java.util.Map;
import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/** Finds the descriptor inside a stream, reader or channel, without running any of its code. */
final class Descriptors {
  private static final int DEEPEST_WRAPPING = 8;

  /** For each JDK class, the field that leads towards the descriptor. */
  private static final Map<String, String> WRAPPED =
      Map.of(
          "java.io.FileInputStream", "fd",
          "java.io.RandomAccessFile", "fd",
          "java.io.FilterInputStream", "in",
          "java.io.BufferedReader", "in",
          "java.io.InputStreamReader", "sd",
          "sun.nio.cs.StreamDecoder", "in",
          "sun.nio.ch.ChannelInputStream", "ch",
          "sun.nio.ch.FileChannelImpl", "fd",
          "sun.nio.ch.AsynchronousFileChannelImpl", "fdObj");

  private Descriptors() {}

  static @Nullable FileDescriptor of(Object handle) {
    Object inner = handle;
    for (int depth = 0; inner != null && depth < DEEPEST_WRAPPING; depth++) {
      if (inner instanceof FileDescriptor fd) {
        return fd;
      }
      inner = unwrap(inner);
    }
    return null;
  }

  private static @Nullable Object unwrap(Object wrapper) {
    Unsafe unsafe = Unsafe.getUnsafe();
    for (Class<?> type = wrapper.getClass(); type != null; type = type.getSuperclass()) {
      String field = WRAPPED.get(type.getName());
      if (field != null) {
        return unsafe.getReference(wrapper, unsafe.objectFieldOffset(type, field));
      }
    }
    return null;
  }
}
