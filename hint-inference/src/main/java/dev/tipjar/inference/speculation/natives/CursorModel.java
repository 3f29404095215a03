package dev.tipjar.inference.speculation.natives;

import dev.tipjar.inference.speculation.decode.ClassInfo;
import dev.tipjar.inference.speculation.decode.MethodInfo;
import dev.tipjar.inference.speculation.interpreter.Call;
import dev.tipjar.inference.speculation.interpreter.Model;
import dev.tipjar.inference.speculation.overlay.Heap;
import dev.tipjar.inference.speculation.overlay.Shadow;
import dev.tipjar.inference.speculation.overlay.Values;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The position and limit of buffers, and bulk reads from heap byte buffers, which a buffered parser
 * uses for every few bytes. Anything unusual is left to the bytecode.
 */
final class CursorModel implements Model {
  private enum Kind {
    POSITION,
    REMAINING,
    HAS_REMAINING,
    GET_BYTES
  }

  private final Kind kind;
  private final int positionSlot;
  private final int limitSlot;
  private final int arraySlot;
  private final int offsetSlot;

  private CursorModel(Kind kind, ClassInfo type) {
    this.kind = kind;
    positionSlot = ByteBufferModel.slot(type, "position");
    limitSlot = ByteBufferModel.slot(type, "limit");
    arraySlot = kind == Kind.GET_BYTES ? ByteBufferModel.slot(type, "hb") : -1;
    offsetSlot = kind == Kind.GET_BYTES ? ByteBufferModel.slot(type, "offset") : -1;
  }

  static @Nullable Model of(MethodInfo method) {
    Kind kind =
        switch (method.name + method.descriptor) {
          case "position()I" -> Kind.POSITION;
          case "remaining()I" -> Kind.REMAINING;
          case "hasRemaining()Z" -> Kind.HAS_REMAINING;
          case "get([BII)Ljava/nio/ByteBuffer;" -> Kind.GET_BYTES;
          default -> null;
        };
    return kind == null ? null : new CursorModel(kind, method.owner);
  }

  @Override
  public long invoke(Call call) {
    Shadow buffer = Objects.requireNonNull(call.object(0));
    long position = call.heap.get(buffer, positionSlot);
    if (kind == Kind.POSITION) {
      return position;
    }
    long limit = call.heap.get(buffer, limitSlot);
    if (position == Values.UNKNOWN || limit == Values.UNKNOWN) {
      return INTERPRET;
    }
    int remaining = Math.max(0, (int) limit - (int) position);
    if (kind == Kind.GET_BYTES) {
      return getBytes(call, buffer, (int) position, remaining);
    }
    return kind == Kind.REMAINING ? remaining : Values.of(remaining > 0);
  }

  private long getBytes(Call call, Shadow buffer, int position, int remaining) {
    Heap heap = call.heap;
    Shadow source = heap.at(heap.get(buffer, arraySlot));
    Shadow target = call.object(1);
    long offset = heap.get(buffer, offsetSlot);
    int length = call.intValue(3);
    if (source == null
        || target == null
        || offset == Values.UNKNOWN
        || call.hasUnknownArgument()
        || length > remaining
        || !source.holds((int) offset + position, length)
        || !target.holds(call.intValue(2), length)) {
      return INTERPRET;
    }
    call.charge(length);
    heap.elements.copy(source, (int) offset + position, target, call.intValue(2), length);
    heap.put(buffer, positionSlot, (long) position + length);
    return call.value(0);
  }
}
