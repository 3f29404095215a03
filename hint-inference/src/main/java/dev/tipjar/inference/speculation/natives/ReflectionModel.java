package dev.tipjar.inference.speculation.natives;

import dev.tipjar.inference.speculation.decode.MethodInfo;
import dev.tipjar.inference.speculation.interpreter.Call;
import dev.tipjar.inference.speculation.interpreter.Model;
import dev.tipjar.inference.speculation.overlay.Heap;
import dev.tipjar.inference.speculation.overlay.Shadow;
import dev.tipjar.inference.speculation.overlay.Values;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** Questions about classes, reflective arrays and reflective calls, which proxies rely on. */
enum ReflectionModel implements Model {
  IS_INSTANCE,
  IS_ASSIGNABLE_FROM,
  IS_ARRAY,
  IS_PRIMITIVE,
  IS_INTERFACE,
  SUPERCLASS,
  MODIFIERS,
  NAME,
  NEW_ARRAY,
  ARRAY_LENGTH,
  INVOKE;

  static @Nullable Model of(MethodInfo method) {
    return switch (method.owner.name.substring(method.owner.name.lastIndexOf('/') + 1)
        + "."
        + method.name) {
      case "Class.isInstance" -> IS_INSTANCE;
      case "Class.isAssignableFrom" -> IS_ASSIGNABLE_FROM;
      case "Class.isArray" -> IS_ARRAY;
      case "Class.isPrimitive" -> IS_PRIMITIVE;
      case "Class.isInterface" -> IS_INTERFACE;
      case "Class.getSuperclass" -> SUPERCLASS;
      case "Class.getModifiers" -> MODIFIERS;
      case "Class.getName" -> NAME;
      case "Array.newArray" -> NEW_ARRAY;
      case "Array.getLength" -> ARRAY_LENGTH;
      case "Method.invoke" -> INVOKE;
      default -> null;
    };
  }

  @Override
  public long invoke(Call call) {
    Shadow first = call.object(0);
    if (first == null || call.hasUnknownArgument()) {
      return Values.UNKNOWN;
    }
    if (this == ARRAY_LENGTH) {
      return first.length;
    }
    if (first.real() instanceof Method method) {
      MethodInfo adapter =
          call.heap.classes.of(method.getDeclaringClass()).reflectiveAdapter(method);
      return adapter == null ? Values.UNKNOWN : call.redirect(adapter);
    }
    return first.real() instanceof Class<?> type ? ask(call, type) : Values.UNKNOWN;
  }

  private long ask(Call call, Class<?> type) {
    Heap heap = call.heap;
    return switch (this) {
      case IS_INSTANCE -> {
        Shadow object = call.object(1);
        yield Values.of(object != null && object.type.isSubtypeOf(heap.classes.of(type)));
      }
      case IS_ASSIGNABLE_FROM ->
          call.real(1) instanceof Class<?> other
              ? Values.of(type.isAssignableFrom(other))
              : Values.UNKNOWN;
      case IS_ARRAY -> Values.of(type.isArray());
      case IS_PRIMITIVE -> Values.of(type.isPrimitive());
      case IS_INTERFACE -> Values.of(type.isInterface());
      case SUPERCLASS -> heap.referenceTo(type.getSuperclass());
      case MODIFIERS -> type.getModifiers();
      case NAME -> heap.referenceTo(type.getName());
      default ->
          call.intValue(1) < 0
              ? call.raise(NegativeArraySizeException.class)
              : heap.newArray(heap.classes.of(type.arrayType()), call.intValue(1));
    };
  }
}
