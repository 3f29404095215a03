package dev.tipjar.inference.speculation.host;

import org.jspecify.annotations.Nullable;

/** Gives the bytecode of loaded classes. */
public interface ClassSource {
  /**
   * Returns the class file as the JVM runs it, or null. Its fields must be those of the loaded
   * class: they say which words of an object are references. Only asked for classes that the JVM
   * has linked, since linking one runs its class loader.
   */
  byte @Nullable [] classFile(Class<?> type);
}
