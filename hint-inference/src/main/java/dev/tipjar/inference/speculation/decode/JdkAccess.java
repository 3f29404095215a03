package dev.tipjar.inference.speculation.decode;

import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Method;
import jdk.internal.misc.Unsafe;

/** Reaches the few private methods of the JDK that speculation needs. */
public final class JdkAccess {
  private JdkAccess() {}

  /** Returns a method that may be invoked although its package is not open. */
  public static Method method(Class<?> owner, String name, Class<?>... parameters)
      throws NoSuchMethodException {
    Method method = owner.getDeclaredMethod(name, parameters);
    Unsafe unsafe = Unsafe.getUnsafe();
    unsafe.putBoolean(method, unsafe.objectFieldOffset(AccessibleObject.class, "override"), true);
    return method;
  }
}
