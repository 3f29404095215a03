package dev.tipjar.inference.speculation.decode;

import jdk.internal.misc.Unsafe;

/** A field, with its slot in the overlay and its place in the real object. */
public final class FieldInfo {
  /** The offset of a field that only the interpreter knows. */
  public static final long NO_OFFSET = -1;

  public final ClassInfo owner;
  public final String name;

  /** The descriptor letter, with L for any reference. */
  public final char kind;

  public final int slot;
  private long offset;

  FieldInfo(ClassInfo owner, String name, char kind, int slot) {
    this.owner = owner;
    this.name = name;
    this.kind = kind;
    this.slot = slot;
  }

  static char kindOf(char descriptorLetter) {
    return descriptorLetter == '[' ? 'L' : descriptorLetter;
  }

  /** Returns the offset in the instance, or in the {@code Class} object for a static field. */
  public long offset() {
    if (offset == 0) {
      Class<?> type = owner.loaded();
      try {
        offset = type == null ? NO_OFFSET : Unsafe.getUnsafe().objectFieldOffset(type, name);
      } catch (InternalError noSuchField) {
        offset = NO_OFFSET;
      }
    }
    return offset;
  }

  /** Keeps speculation from reading the real field. */
  void hide() {
    offset = NO_OFFSET;
  }
}
