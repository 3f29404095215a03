package dev.tipjar.inference.speculation.overlay;

import dev.tipjar.inference.speculation.decode.ClassInfo;
import dev.tipjar.inference.speculation.decode.ClassTable;
import dev.tipjar.inference.speculation.decode.FieldInfo;
import java.lang.reflect.Array;
import java.nio.Buffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/**
 * The objects that speculated code can reach, by handle. A real field is read at the offset and
 * with the type that the object's own class gives it, so no mistake in speculated code can read the
 * real heap in a way that harms the JVM. Nothing here writes to it.
 *
 * <p>The thread that is speculated for waits only briefly, and then goes on changing its buffers
 * and caches. So an object is copied whole when it is first used, as is an array unless it is
 * large, and speculation keeps seeing them as they were then.
 */
public final class Heap {
  private static final Unsafe UNSAFE = Unsafe.getUnsafe();
  private static final int SHADOW_BYTES = 64;
  private static final int IDENTITY_BYTES = 80;
  private static final int MAX_ARRAY_LENGTH = 1 << 24;

  public final ClassTable classes;
  public final Journal journal = new Journal();
  public final Elements elements;
  public final NativeMemory nativeMemory;

  private Handles handles = new Handles();
  private Map<String, Long> interned = new HashMap<>();
  private @Nullable Shadow[] statics = new Shadow[0];

  public Heap(ClassTable classes) {
    this.classes = classes;
    nativeMemory = new NativeMemory(this);
    elements = new Elements(this, journal, nativeMemory);
  }

  /** Forgets every object, real ones included, and sets the memory that the next may take. */
  public void reset(long limitBytes) {
    handles = new Handles();
    interned = new HashMap<>();
    statics = new Shadow[0];
    journal.reset(limitBytes);
    nativeMemory.reset();
  }

  /** Returns the object behind a reference, or null if that is null or unknown. */
  public @Nullable Shadow at(long reference) {
    return handles.shadows[(int) reference];
  }

  /** Returns the reference to a real object. */
  public long referenceTo(@Nullable Object real) {
    if (real == null) {
      return Values.NULL;
    }
    int known = handles.find(real);
    if (known != 0) {
      return known;
    }
    ClassInfo type = classes.of(real.getClass());
    type.markLinked();
    int handle = add(new Shadow(type, real, type.elementKind == 0 ? -1 : Array.getLength(real)));
    handles.index(real, handle);
    journal.charge(IDENTITY_BYTES);
    if (real instanceof Buffer buffer && buffer.isDirect()) {
      nativeMemory.notice(buffer);
    }
    return handle;
  }

  /**
   * Returns the reference to a literal or interned string. The JVM's own table cannot be searched
   * without adding to it, which the application could see, so the overlay has one of its own.
   */
  public long interned(String text) {
    Long known = interned.get(text);
    if (known == null) {
      journal.charge(IDENTITY_BYTES + 2L * text.length());
      known = referenceTo(text);
      Objects.requireNonNull(at(known)).interned = true;
      interned.put(text, known);
    }
    return known;
  }

  /** Compares references. A real string is taken to be the interned one that it equals. */
  public boolean isSame(long left, long right) {
    if ((int) left == (int) right) {
      return true;
    }
    Shadow one = at(left);
    Shadow other = at(right);
    return one != null
        && other != null
        && (one.interned || other.interned)
        && one.real() instanceof String text
        && text.equals(other.real());
  }

  /** Returns the reference to a class's {@code Class} object, or unknown if it has none. */
  public long mirrorOf(@Nullable ClassInfo type) {
    Class<?> loaded = type == null ? null : type.loaded();
    return loaded == null ? Values.UNKNOWN : referenceTo(loaded);
  }

  /**
   * Makes an object that the JVM knows nothing of: no class is initialised, no finalizer due. One
   * of a class that is still opaque is unknown.
   */
  public long newInstance(ClassInfo type) {
    if (!type.hasLayout()) {
      return Values.UNKNOWN;
    }
    Shadow object = new Shadow(type, null, -1);
    journal.own(object, new long[type.instanceFields().length]);
    return add(object);
  }

  /** Makes an array of zeros, which takes memory only where written. A huge one is unknown. */
  public long newArray(ClassInfo type, int length) {
    return length > MAX_ARRAY_LENGTH ? Values.UNKNOWN : add(new Shadow(type, null, length));
  }

  /** Makes one cell for a model's own state, to be rolled back along with the heap. */
  public Shadow newVariable(long initial) {
    Shadow variable = new Shadow(classes.of(long[].class), null, 1);
    variable.values = new long[] {initial};
    journal.charge(SHADOW_BYTES);
    return variable;
  }

  private int add(Shadow shadow) {
    journal.charge(SHADOW_BYTES);
    return handles.add(shadow);
  }

  /** Returns the holder of a class's static fields. They are unknown until it is initialised. */
  public Shadow staticsOf(ClassInfo type) {
    Shadow holder = type.id < statics.length ? statics[type.id] : null;
    return holder != null ? holder : addStatics(type);
  }

  private Shadow addStatics(ClassInfo type) {
    if (type.id >= statics.length) {
      statics = Arrays.copyOf(statics, 2 * type.id + 1);
    }
    Shadow holder = new Shadow(type, type.isInitialized() ? type.loaded() : null, -1);
    holder.statics = true;
    statics[type.id] = holder;
    return holder;
  }

  public long get(Shadow object, int slot) {
    long[] values = object.values;
    if (values != null) {
      long value = values[slot];
      if (value != Values.UNREAD) {
        return value;
      }
    }
    return fetch(object, slot);
  }

  public void put(Shadow object, int slot, long value) {
    long[] values = object.values;
    if (values == null || object.epoch != journal.epoch) {
      values = newVersion(object);
    }
    values[slot] = value;
  }

  /** Reads a field by name. The result is unknown if the reference is, or has no such field. */
  public long get(long reference, String name) {
    Shadow object = at(reference);
    int slot = object == null ? -1 : slotOf(object, name);
    return object == null || slot < 0 ? Values.UNKNOWN : get(object, slot);
  }

  /** Writes a field by name, if there is one. */
  public void put(long reference, String name, long value) {
    Shadow object = at(reference);
    int slot = object == null ? -1 : slotOf(object, name);
    if (object != null && slot >= 0) {
      put(object, slot, value);
    }
  }

  private static int slotOf(Shadow object, String name) {
    for (FieldInfo field : object.fields()) {
      if (field.name.equals(name)) {
        return field.slot;
      }
    }
    return -1;
  }

  /** Makes a shallow copy, as {@code Object.clone} does. */
  public long copyOf(Shadow original) {
    boolean isArray = original.length >= 0;
    long reference =
        isArray ? newArray(original.type, original.length) : newInstance(original.type);
    Shadow copy = at(reference);
    if (copy != null && isArray) {
      elements.copy(original, 0, copy, 0, original.length);
    } else if (copy != null) {
      for (FieldInfo field : original.fields()) {
        put(copy, field.slot, get(original, field.slot));
      }
    }
    return reference;
  }

  private long[] newVersion(Shadow object) {
    long[] values = object.values;
    return journal.own(object, (values == null ? firstVersion(object) : values).clone());
  }

  /** Reads all fields of an instance at one moment. Static fields are read one by one. */
  private long[] firstVersion(Shadow object) {
    long[] values = new long[object.fields().length];
    journal.charge(Journal.cost(values));
    for (int slot = 0; slot < values.length; slot++) {
      values[slot] = object.statics ? Values.UNREAD : read(object, slot);
    }
    object.values = values;
    return values;
  }

  private long fetch(Shadow object, int slot) {
    long[] values = object.values;
    if (values == null) {
      values = firstVersion(object);
    }
    if (values[slot] == Values.UNREAD) {
      values[slot] = read(object, slot);
    }
    return values[slot];
  }

  private long read(Shadow object, int slot) {
    Object real = object.real();
    FieldInfo field = object.fields()[slot];
    long offset = real == null ? FieldInfo.NO_OFFSET : field.offset();
    if (real == null || offset == FieldInfo.NO_OFFSET) {
      return Values.UNKNOWN;
    }
    return switch (field.kind) {
      case 'L' -> referenceTo(UNSAFE.getReference(real, offset));
      case 'Z', 'B' -> UNSAFE.getByte(real, offset);
      case 'C' -> UNSAFE.getChar(real, offset);
      case 'S' -> UNSAFE.getShort(real, offset);
      case 'I', 'F' -> UNSAFE.getInt(real, offset);
      default -> UNSAFE.getLong(real, offset);
    };
  }
}
