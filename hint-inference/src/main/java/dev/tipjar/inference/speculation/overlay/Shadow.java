package dev.tipjar.inference.speculation.overlay;

import dev.tipjar.inference.speculation.decode.ClassInfo;
import dev.tipjar.inference.speculation.decode.FieldInfo;
import dev.tipjar.inference.speculation.host.OutOfRoomException;
import java.lang.ref.SoftReference;
import org.jspecify.annotations.Nullable;

/** An object or array in the overlay. It stands for a real one, or exists only in speculation. */
public final class Shadow extends Cells {
  public final ClassInfo type;

  /** Soft, so that what the application has let go of cannot fill its heap. */
  private final @Nullable SoftReference<Object> real;

  /** The number of elements of an array; otherwise -1. */
  public final int length;

  /** Whether the cells are the static fields of {@link #type}. */
  boolean statics;

  /** A copy of the real array, as it was when first read. Soft like the array itself. */
  @Nullable SoftReference<Object> copy;

  /** Whether it is a string of the overlay's own table, which stands for the JVM's interned one. */
  boolean interned;

  /** The pages of a long array. A short one is its own only page. */
  @Nullable Cells @Nullable [] pages;

  /** For a byte array that stands for real native memory, where that starts. */
  long address;

  Shadow(ClassInfo type, @Nullable Object real, int length) {
    this.type = type;
    this.real = real == null ? null : new SoftReference<>(real);
    this.length = length;
  }

  /**
   * Returns the real object that it stands for, if any.
   *
   * @throws OutOfRoomException if the collector has needed that object's memory
   */
  public @Nullable Object real() {
    if (real == null) {
      return null;
    }
    Object object = real.get();
    if (object == null) {
      throw new OutOfRoomException();
    }
    return object;
  }

  boolean standsFor(Object object) {
    return real != null && real.refersTo(object);
  }

  /** Tells whether a value is a known index within this array. */
  public boolean holds(long index) {
    return (int) index >= 0 && (int) index < length && index != Values.UNKNOWN;
  }

  /** Tells whether a range lies within this array. */
  public boolean holds(int from, int count) {
    return from >= 0 && count >= 0 && from <= length - count;
  }

  FieldInfo[] fields() {
    return statics ? type.staticFields() : type.instanceFields();
  }
}
