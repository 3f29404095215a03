package dev.tipjar.inference.speculation.natives;

import dev.tipjar.inference.speculation.decode.MethodInfo;
import dev.tipjar.inference.speculation.interpreter.Call;
import dev.tipjar.inference.speculation.interpreter.Model;
import dev.tipjar.inference.speculation.overlay.Elements;
import dev.tipjar.inference.speculation.overlay.Shadow;
import dev.tipjar.inference.speculation.overlay.Values;
import org.jspecify.annotations.Nullable;

/** The loops over the bytes of strings that the JIT, too, replaces. */
enum TextModel implements Model {
  HASH,
  EQUALS,
  HAS_NEGATIVES,
  COUNT_POSITIVES;

  /** A model cannot be stopped for lack of fuel, so a longer text is left to the bytecode. */
  private static final int MAX_BYTES = 1 << 16;

  static @Nullable Model of(MethodInfo method) {
    return switch (method.name + method.descriptor) {
      case "hashCode([B)I" -> HASH;
      case "equals([B[B)Z" -> EQUALS;
      case "hasNegatives([BII)Z" -> HAS_NEGATIVES;
      case "countPositives([BII)I" -> COUNT_POSITIVES;
      default -> null;
    };
  }

  @Override
  public long invoke(Call call) {
    Shadow text = call.object(0);
    if (text == null || call.hasUnknownArgument()) {
      return Values.UNKNOWN;
    }
    if (text.length > MAX_BYTES) {
      return INTERPRET;
    }
    if (this == HASH || this == EQUALS) {
      call.charge(text.length);
      return this == HASH
          ? hash(call.heap.elements, text)
          : equal(call.heap.elements, text, call.object(1));
    }
    int length = call.intValue(2);
    if (!text.holds(call.intValue(1), length)) {
      return INTERPRET;
    }
    call.charge(length);
    long count = positives(call.heap.elements, text, call.intValue(1), length);
    return (this == COUNT_POSITIVES || count == Values.UNKNOWN) ? count : Values.of(count < length);
  }

  private static long hash(Elements elements, Shadow text) {
    int hash = 0;
    for (int i = 0; i < text.length; i++) {
      long next = elements.get(text, i);
      if (next == Values.UNKNOWN) {
        return next;
      }
      hash = 31 * hash + ((int) next & 0xFF);
    }
    return hash;
  }

  private static long equal(Elements elements, Shadow text, @Nullable Shadow other) {
    if (other == null || other.length != text.length) {
      return 0;
    }
    for (int i = 0; i < text.length; i++) {
      long left = elements.get(text, i);
      long right = elements.get(other, i);
      if (left == Values.UNKNOWN || right == Values.UNKNOWN) {
        return Values.UNKNOWN;
      }
      if ((byte) left != (byte) right) {
        return 0;
      }
    }
    return 1;
  }

  private static long positives(Elements elements, Shadow text, int from, int length) {
    for (int i = 0; i < length; i++) {
      long next = elements.get(text, from + i);
      if (next == Values.UNKNOWN || (byte) next < 0) {
        return next == Values.UNKNOWN ? next : i;
      }
    }
    return length;
  }
}
