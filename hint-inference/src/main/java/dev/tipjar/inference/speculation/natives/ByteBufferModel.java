package dev.tipjar.inference.speculation.natives;

import dev.tipjar.inference.speculation.decode.ClassInfo;
import dev.tipjar.inference.speculation.decode.Descriptors;
import dev.tipjar.inference.speculation.decode.MethodInfo;
import dev.tipjar.inference.speculation.interpreter.Call;
import dev.tipjar.inference.speculation.interpreter.Model;
import dev.tipjar.inference.speculation.overlay.Heap;
import dev.tipjar.inference.speculation.overlay.Shadow;
import dev.tipjar.inference.speculation.overlay.Values;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The getters of heap byte buffers. Parsers call them for every few bytes, and each is dozens of
 * instructions of checks and delegation. Anything unusual is left to the bytecode.
 */
final class ByteBufferModel implements Model {
  private final char kind;
  private final int size;
  private final int positionSlot;
  private final int limitSlot;
  private final int arraySlot;
  private final int offsetSlot;
  private final int bigEndianSlot;

  private ByteBufferModel(char kind, ClassInfo type) {
    this.kind = kind;
    size = Values.sizeOf(kind);
    positionSlot = slot(type, "position");
    limitSlot = slot(type, "limit");
    arraySlot = slot(type, "hb");
    offsetSlot = slot(type, "offset");
    bigEndianSlot = slot(type, "bigEndian");
  }

  static int slot(ClassInfo type, String name) {
    return Objects.requireNonNull(type.field(name), name).slot;
  }

  static @Nullable Model of(MethodInfo method) {
    boolean getter =
        method.name.startsWith("get")
            && (method.descriptor.startsWith("()") || method.descriptor.startsWith("(I)"));
    char kind = Descriptors.returnKind(method.descriptor);
    return getter && kind != 'L' ? new ByteBufferModel(kind, method.owner) : CursorModel.of(method);
  }

  @Override
  public long invoke(Call call) {
    Heap heap = call.heap;
    Shadow buffer = Objects.requireNonNull(call.object(0));
    boolean relative = call.argumentCount() == 1;
    long index = relative ? heap.get(buffer, positionSlot) : call.value(1);
    long limit = heap.get(buffer, limitSlot);
    long offset = heap.get(buffer, offsetSlot);
    long bigEndian = heap.get(buffer, bigEndianSlot);
    Shadow array = heap.at(heap.get(buffer, arraySlot));
    int at = (int) index + (int) offset;
    if (index == Values.UNKNOWN
        || offset == Values.UNKNOWN
        || bigEndian == Values.UNKNOWN
        || array == null
        || (int) index < 0
        || (int) index > (int) limit - size
        || !array.holds(at, size)) {
      return INTERPRET;
    }
    if (relative) {
      heap.put(buffer, positionSlot, (long) (int) index + size);
    }
    long value = 0;
    for (int i = 0; i < size; i++) {
      long next = heap.elements.get(array, at + ((int) bigEndian != 0 ? i : size - 1 - i));
      if (next == Values.UNKNOWN) {
        return next;
      }
      value = (value << 8) | (next & 0xFF);
    }
    return Values.narrow(kind, value);
  }
}
