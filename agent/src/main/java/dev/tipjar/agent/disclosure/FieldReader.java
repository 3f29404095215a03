package dev.tipjar.agent.disclosure;

import dev.tipjar.agent.base.Privileged;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/**
 * Reads a field that an annotation names. Reflection would need the application's modules opened to
 * the agent, and woven code cannot see a superclass's private fields; hence Unsafe.
 */
final class FieldReader {

  private static final Unsafe UNSAFE = Unsafe.getUnsafe();

  private final Field field;
  private final @Nullable Object staticBase;
  private final long offset;

  private FieldReader(Field field) {
    boolean isStatic = Modifier.isStatic(field.getModifiers());
    this.field = field;
    this.staticBase = isStatic ? UNSAFE.staticFieldBase(field) : null;
    this.offset = isStatic ? UNSAFE.staticFieldOffset(field) : UNSAFE.objectFieldOffset(field);
  }

  /** The nearest field of that name in the class or its superclasses. */
  static FieldReader find(Class<?> owner, String name) throws MalformedException {
    try {
      for (Class<?> type = owner; type != null; type = type.getSuperclass()) {
        for (Field field : fieldsOf(type)) {
          if (field.getName().equals(name)) {
            return new FieldReader(field);
          }
        }
      }
    } catch (LinkageError | SecurityException e) {
      throw new MalformedException("the search for the field " + name + " met " + e);
    }
    throw new MalformedException(
        "there is no field named " + name + " (arguments are written $0, $1 and so on)");
  }

  @Nullable Object read(@Nullable Object self) throws MalformedException {
    // This check is also what makes the raw reads below safe, whoever calls the gateway.
    if (staticBase == null && !field.getDeclaringClass().isInstance(self)) {
      throw new MalformedException("the method is static and the field " + name() + " is not");
    }
    Object base = staticBase == null ? self : staticBase;
    Class<?> type = field.getType();
    if (!type.isPrimitive()) {
      return UNSAFE.getReferenceVolatile(base, offset);
    } else if (type == long.class) {
      return UNSAFE.getLongVolatile(base, offset);
    } else if (type == int.class) {
      return UNSAFE.getIntVolatile(base, offset);
    } else if (type == short.class) {
      return UNSAFE.getShortVolatile(base, offset);
    } else if (type == byte.class) {
      return UNSAFE.getByteVolatile(base, offset);
    }
    throw new MalformedException(
        "the field " + name() + " is a " + type + ", which is neither a file nor a whole number");
  }

  private static Field[] fieldsOf(Class<?> type) {
    return new Privileged<Field[]>() {
      @Override
      public Field[] run() {
        return type.getDeclaredFields();
      }
    }.call();
  }

  private String name() {
    return field.getName();
  }
}
