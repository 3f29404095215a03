package dev.tipjar.inference.speculation.natives;

import dev.tipjar.inference.speculation.decode.MethodInfo;
import dev.tipjar.inference.speculation.interpreter.Call;
import dev.tipjar.inference.speculation.interpreter.Model;
import dev.tipjar.inference.speculation.overlay.NativeMemory;
import dev.tipjar.inference.speculation.overlay.Values;
import org.jspecify.annotations.Nullable;

/** {@code Unsafe}, on which atomics, buffers and variable handles rest, applied to the overlay. */
final class UnsafeModel implements Model {
  private enum Kind {
    GET("get"),
    PUT("put"),
    COMPARE_AND_SET("compareAndSet"),
    WEAK_COMPARE_AND_SET("weakCompareAndSet"),
    COMPARE_AND_EXCHANGE("compareAndExchange"),
    GET_AND_ADD("getAndAdd"),
    GET_AND_SET("getAndSet"),
    ALLOCATE("allocateMemory0"),
    COPY("copyMemory0"),
    FILL("setMemory0"),
    NEW_ARRAY("allocateUninitializedArray");

    final String prefix;

    Kind(String prefix) {
      this.prefix = prefix;
    }
  }

  private static final String[] TYPE_NAMES = {
    "Reference", "Int", "Long", "Byte", "Short", "Char", "Boolean", "Float", "Double"
  };
  private static final String TYPE_KINDS = "LIJBSCZFD";

  private final Kind kind;
  private final char type;

  private UnsafeModel(Kind kind, char type) {
    this.kind = kind;
    this.type = type;
  }

  static @Nullable Model of(MethodInfo method) {
    if (method.name.endsWith("Fence")) {
      return FixedModel.NOTHING;
    }
    // The variants with a byte order are written in terms of those without.
    boolean plain =
        method.descriptor.startsWith("(Ljava/lang/Object;J")
            && !(method.name.endsWith("Unaligned") && method.descriptor.contains("Z)"));
    for (Kind kind : Kind.values()) {
      if (method.name.equals(kind.prefix)) {
        return new UnsafeModel(kind, 'B');
      }
      for (int i = 0; plain && i < TYPE_NAMES.length && method.name.startsWith(kind.prefix); i++) {
        if (method.name.startsWith(TYPE_NAMES[i], kind.prefix.length())) {
          return new UnsafeModel(kind, TYPE_KINDS.charAt(i));
        }
      }
    }
    return null;
  }

  @Override
  public long invoke(Call call) {
    return switch (kind) {
      case GET -> RawAccess.get(call.heap, call.value(1), call.value(2), type);
      case PUT -> put(call, call.value(3));
      case ALLOCATE -> call.heap.nativeMemory.allocate(call.value(1));
      case COPY, FILL -> call.hasUnknownArgument() ? Values.UNKNOWN : bulk(call);
      case NEW_ARRAY ->
          call.real(1) instanceof Class<?> element
                  && !call.hasUnknownArgument()
                  && call.intValue(2) >= 0
              ? call.heap.newArray(call.heap.classes.of(element.arrayType()), call.intValue(2))
              : Values.UNKNOWN;
      default -> update(call, RawAccess.get(call.heap, call.value(1), call.value(2), type));
    };
  }

  private long put(Call call, long value) {
    RawAccess.put(call.heap, call.value(1), call.value(2), type, value);
    return Values.UNKNOWN;
  }

  private long update(Call call, long old) {
    long operand = Values.narrow(type, call.value(3));
    boolean known = old != Values.UNKNOWN && operand != Values.UNKNOWN;
    if (kind == Kind.GET_AND_SET) {
      put(call, operand);
    } else if (kind == Kind.GET_AND_ADD) {
      put(call, known && type != 'F' && type != 'D' ? old + operand : Values.UNKNOWN);
    } else {
      // Nothing competes in the overlay, so a comparison that cannot be told is taken to succeed.
      boolean matches = !known || old == operand;
      if (matches) {
        put(call, call.value(4));
      }
      return kind == Kind.COMPARE_AND_EXCHANGE ? old : Values.of(matches);
    }
    return old;
  }

  private long bulk(Call call) {
    long size = call.value(kind == Kind.COPY ? 5 : 3);
    if (size > 0 && size <= Integer.MAX_VALUE) {
      call.charge((int) size);
      if (kind == Kind.COPY) {
        RawAccess.copy(
            call.heap, call.value(1), call.value(2), call.value(3), call.value(4), (int) size);
      } else {
        NativeMemory.Place place =
            RawAccess.bytes(call.heap, call.value(1), call.value(2), (int) size);
        if (place != null) {
          call.heap.elements.fill(place.region(), place.index(), (int) size, (byte) call.value(4));
        }
      }
    }
    return Values.UNKNOWN;
  }
}
