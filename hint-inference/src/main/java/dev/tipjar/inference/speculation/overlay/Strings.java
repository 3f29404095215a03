package dev.tipjar.inference.speculation.overlay;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Turns speculated strings into real ones. */
public final class Strings {
  /** The longest string or array that is copied out of the overlay. */
  public static final int MAX_BYTES = 8192;

  private Strings() {}

  /** Returns the text of a string, or null if any of it is unknown or it is very long. */
  public static @Nullable String text(Heap heap, long reference) {
    Shadow string = heap.at(reference);
    if (string != null && string.real() instanceof String real) {
      return real;
    }
    byte[] bytes = bytes(heap, heap.get(reference, "value"));
    long coder = heap.get(reference, "coder");
    if (bytes == null || coder == Values.UNKNOWN) {
      return null;
    }
    return (int) coder == 0
        ? new String(bytes, StandardCharsets.ISO_8859_1)
        : ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder()).asCharBuffer().toString();
  }

  /** Returns the content of a byte array, or null if any of it is unknown or it is very long. */
  public static byte @Nullable [] bytes(Heap heap, long reference) {
    Shadow array = heap.at(reference);
    return array == null || array.length < 0 || array.length > MAX_BYTES
        ? null
        : heap.elements.bytes(array);
  }
}
