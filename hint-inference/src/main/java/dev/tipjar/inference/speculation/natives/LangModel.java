package dev.tipjar.inference.speculation.natives;

import dev.tipjar.inference.speculation.decode.MethodInfo;
import dev.tipjar.inference.speculation.interpreter.Call;
import dev.tipjar.inference.speculation.interpreter.Model;
import dev.tipjar.inference.speculation.overlay.Heap;
import dev.tipjar.inference.speculation.overlay.Shadow;
import dev.tipjar.inference.speculation.overlay.Strings;
import dev.tipjar.inference.speculation.overlay.Values;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** The natives of objects, arrays, threads, references and clocks. */
final class LangModel implements Model {
  private enum Kind {
    SAME_BITS,
    GET_CLASS,
    IDENTITY_HASH,
    CLONE,
    ARRAY_COPY,
    CURRENT_THREAD,
    NANO_TIME,
    MILLIS,
    REFERENT,
    REFERS_TO,
    CLEAR_REFERENT,
    INTERN,
    IS_BIG_ENDIAN,
    PROCESSORS
  }

  private final Kind kind;
  private final Models models;

  private LangModel(Kind kind, Models models) {
    this.kind = kind;
    this.models = models;
  }

  static @Nullable Model of(MethodInfo method, Models models) {
    Kind kind =
        switch (method.owner.name + "." + method.name) {
          case "java/lang/Float.floatToRawIntBits",
              "java/lang/Float.intBitsToFloat",
              "java/lang/Double.doubleToRawLongBits",
              "java/lang/Double.longBitsToDouble" ->
              Kind.SAME_BITS;
          case "java/lang/Object.getClass" -> Kind.GET_CLASS;
          case "java/lang/Object.hashCode", "java/lang/System.identityHashCode" ->
              Kind.IDENTITY_HASH;
          case "java/lang/Object.clone" -> Kind.CLONE;
          case "java/lang/System.arraycopy" -> Kind.ARRAY_COPY;
          case "java/lang/Thread.currentThread", "java/lang/Thread.currentCarrierThread" ->
              Kind.CURRENT_THREAD;
          case "java/lang/System.nanoTime" -> Kind.NANO_TIME;
          case "java/lang/System.currentTimeMillis" -> Kind.MILLIS;
          case "java/lang/ref/Reference.get0" -> Kind.REFERENT;
          case "java/lang/ref/Reference.refersTo0" -> Kind.REFERS_TO;
          case "java/lang/ref/Reference.clear0" -> Kind.CLEAR_REFERENT;
          case "java/lang/String.intern" -> Kind.INTERN;
          case "java/lang/StringUTF16.isBigEndian" -> Kind.IS_BIG_ENDIAN;
          case "java/lang/Runtime.availableProcessors" -> Kind.PROCESSORS;
          default -> null;
        };
    return kind == null ? null : new LangModel(kind, models);
  }

  @Override
  public long invoke(Call call) {
    if (call.hasUnknownArgument()) {
      return Values.UNKNOWN;
    }
    Heap heap = call.heap;
    return switch (kind) {
      case SAME_BITS -> call.value(0);
      case GET_CLASS, IDENTITY_HASH, CLONE -> ofObject(call, call.object(0));
      case ARRAY_COPY -> arrayCopy(call);
      case CURRENT_THREAD -> heap.referenceTo(models.thread());
      case NANO_TIME -> System.nanoTime();
      case MILLIS -> System.currentTimeMillis();
      case REFERENT -> heap.get(call.value(0), "referent");
      case REFERS_TO -> Values.of(heap.get(call.value(0), "referent") == call.value(1));
      case CLEAR_REFERENT -> {
        heap.put(call.value(0), "referent", Values.NULL);
        yield Values.UNKNOWN;
      }
      case INTERN -> {
        String text = Strings.text(heap, call.value(0));
        // A copy, so that the overlay's table neither holds nor hashes the application's string.
        yield text == null || text.length() > Strings.MAX_BYTES
            ? Values.UNKNOWN
            : heap.interned(String.valueOf(text.toCharArray()));
      }
      case IS_BIG_ENDIAN -> Values.of(ByteOrder.nativeOrder() == ByteOrder.BIG_ENDIAN);
      case PROCESSORS -> Runtime.getRuntime().availableProcessors();
    };
  }

  private long ofObject(Call call, @Nullable Shadow object) {
    if (object == null) {
      return 0;
    }
    if (kind == Kind.GET_CLASS) {
      return call.heap.mirrorOf(object.type);
    }
    if (kind == Kind.CLONE) {
      call.charge(object.length);
      return call.heap.copyOf(object);
    }
    return System.identityHashCode(object.real() == null ? object : object.real());
  }

  private static long arrayCopy(Call call) {
    Shadow source = call.object(0);
    Shadow target = call.object(2);
    int length = call.intValue(4);
    if (source == null || target == null) {
      return Values.UNKNOWN;
    }
    if (source.length < 0 || source.type.elementKind != target.type.elementKind) {
      return call.raise(ArrayStoreException.class);
    }
    if (!source.holds(call.intValue(1), length) || !target.holds(call.intValue(3), length)) {
      return call.raise(ArrayIndexOutOfBoundsException.class);
    }
    call.charge(length);
    call.heap.elements.copy(source, call.intValue(1), target, call.intValue(3), length);
    return Values.UNKNOWN;
  }
}
