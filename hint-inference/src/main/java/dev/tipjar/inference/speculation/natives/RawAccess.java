package dev.tipjar.inference.speculation.natives;

import dev.tipjar.inference.speculation.decode.FieldInfo;
import dev.tipjar.inference.speculation.decode.JdkAccess;
import dev.tipjar.inference.speculation.overlay.Heap;
import dev.tipjar.inference.speculation.overlay.NativeMemory;
import dev.tipjar.inference.speculation.overlay.Shadow;
import dev.tipjar.inference.speculation.overlay.Values;
import java.nio.ByteOrder;
import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/**
 * Turns a base and an offset, as {@code Unsafe} takes them, into a field, an element or native
 * memory of the overlay. What matches none of these reads as unknown and is not written.
 */
final class RawAccess {
  private static final Unsafe UNSAFE = Unsafe.getUnsafe();
  private static final boolean BIG_ENDIAN = ByteOrder.nativeOrder() == ByteOrder.BIG_ENDIAN;
  private static final int REFERENCE_SIZE = UNSAFE.arrayIndexScale(Object[].class);
  private static final long NARROW_BASE = arrayBase(byte[].class);
  private static final long WIDE_BASE = arrayBase(long[].class);
  private static final long REFERENCE_BASE = arrayBase(Object[].class);

  /** Copies that must go byte by byte are not worth more than this. */
  private static final int MAX_CONVERTED_BYTES = 1 << 16;

  private RawAccess() {}

  /** The method returns an int on JDK 17 and a long on JDK 25, so it cannot be linked. */
  private static long arrayBase(Class<?> type) {
    try {
      return ((Number)
              JdkAccess.method(Unsafe.class, "arrayBaseOffset0", Class.class).invoke(UNSAFE, type))
          .longValue();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("the layout of arrays is not known", e);
    }
  }

  static long get(Heap heap, long base, long offset, char kind) {
    Shadow object = heap.at(base);
    if (object != null && object.length < 0) {
      FieldInfo field = field(heap, object, offset, kind);
      return field == null
          ? Values.UNKNOWN
          : Values.narrow(kind, heap.get(holder(heap, object, field), field.slot));
    }
    NativeMemory.Place place = locate(heap, base, offset, kind);
    if (place == null) {
      return Values.UNKNOWN;
    }
    Shadow array = place.region();
    int size = sizeOf(kind);
    int unit = sizeOf(array.type.elementKind);
    if (size == unit && place.index() % unit == 0) {
      return Values.narrow(kind, heap.elements.get(array, place.index() / unit));
    }
    long value = 0;
    for (int i = 0; i < size; i++) {
      int at = place.index() + i;
      long element = heap.elements.get(array, at / unit);
      if (element == Values.UNKNOWN) {
        return element;
      }
      value |= ((element >> shift(at % unit, unit)) & 0xFF) << shift(i, size);
    }
    return Values.narrow(kind, value);
  }

  static void put(Heap heap, long base, long offset, char kind, long value) {
    Shadow object = heap.at(base);
    if (object != null && object.length < 0) {
      FieldInfo field = field(heap, object, offset, kind);
      if (field != null) {
        heap.put(holder(heap, object, field), field.slot, Values.narrow(field.kind, value));
      }
      return;
    }
    NativeMemory.Place place = locate(heap, base, offset, kind);
    if (place == null) {
      return;
    }
    Shadow array = place.region();
    int size = sizeOf(kind);
    char elementKind = array.type.elementKind;
    int unit = sizeOf(elementKind);
    if (size == unit && place.index() % unit == 0) {
      heap.elements.set(array, place.index() / unit, Values.narrow(elementKind, value));
      return;
    }
    for (int i = 0; i < size; i++) {
      int at = place.index() + i;
      int shift = shift(at % unit, unit);
      long old = unit == 1 ? 0 : heap.elements.get(array, at / unit);
      long merged = (old & ~(0xFFL << shift)) | (((value >> shift(i, size)) & 0xFF) << shift);
      boolean known = old != Values.UNKNOWN && value != Values.UNKNOWN;
      heap.elements.set(
          array, at / unit, known ? Values.narrow(elementKind, merged) : Values.UNKNOWN);
    }
  }

  static void copy(Heap heap, long fromBase, long from, long toBase, long to, int size) {
    NativeMemory.Place source = bytes(heap, fromBase, from, size);
    NativeMemory.Place target = bytes(heap, toBase, to, size);
    if (source != null && target != null) {
      heap.elements.copy(source.region(), source.index(), target.region(), target.index(), size);
      return;
    }
    for (int i = 0; i < Math.min(size, MAX_CONVERTED_BYTES); i++) {
      put(heap, toBase, to + i, 'B', get(heap, fromBase, from + i, 'B'));
    }
  }

  /** Finds a range of a byte array or of native memory. */
  static NativeMemory.@Nullable Place bytes(Heap heap, long base, long offset, int size) {
    NativeMemory.Place place = range(heap, base, offset, size);
    return place != null && place.region().type.elementKind == 'B' ? place : null;
  }

  private static NativeMemory.@Nullable Place locate(Heap heap, long base, long offset, char kind) {
    NativeMemory.Place place = range(heap, base, offset, sizeOf(kind));
    return place != null && (kind == 'L') == (place.region().type.elementKind == 'L')
        ? place
        : null;
  }

  /** Finds a range of any array or of native memory. The place's index counts bytes. */
  private static NativeMemory.@Nullable Place range(Heap heap, long base, long offset, int size) {
    if (base == Values.UNKNOWN || offset == Values.UNKNOWN) {
      return null;
    }
    Shadow array = heap.at(base);
    if (array == null) {
      return heap.nativeMemory.find(offset, size);
    }
    char kind = array.type.elementKind;
    long at = offset - (kind == 'L' ? REFERENCE_BASE : sizeOf(kind) == 8 ? WIDE_BASE : NARROW_BASE);
    long end = Math.min(Integer.MAX_VALUE, (long) array.length * sizeOf(kind));
    return at >= 0 && at <= end - size ? new NativeMemory.Place(array, (int) at) : null;
  }

  private static @Nullable FieldInfo field(Heap heap, Shadow object, long offset, char kind) {
    FieldInfo[] fields =
        object.real() instanceof Class<?> type
            ? heap.classes.of(type).staticFields()
            : object.type.instanceFields();
    for (FieldInfo field : fields) {
      if (field.offset() == offset) {
        return (field.kind == 'L') == (kind == 'L') && sizeOf(field.kind) == sizeOf(kind)
            ? field
            : null;
      }
    }
    return null;
  }

  private static Shadow holder(Heap heap, Shadow object, FieldInfo field) {
    return object.real() instanceof Class<?> ? heap.staticsOf(field.owner) : object;
  }

  private static int sizeOf(char kind) {
    return kind == 'L' ? REFERENCE_SIZE : Values.sizeOf(kind);
  }

  private static int shift(int index, int size) {
    return 8 * (BIG_ENDIAN ? size - 1 - index : index);
  }
}
