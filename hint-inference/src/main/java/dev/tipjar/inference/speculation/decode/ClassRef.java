package dev.tipjar.inference.speculation.decode;

import org.jspecify.annotations.Nullable;

/** A class name in some class's code. It resolves once the application has loaded that class. */
public final class ClassRef {
  public final String name;
  private final ClassInfo user;
  private @Nullable ClassInfo resolved;
  private int failedInGeneration = -1;
  private @Nullable ClassInfo lastSubtype;
  private @Nullable ClassInfo lastOther;

  ClassRef(ClassInfo user, String name) {
    this.user = user;
    this.name = name;
  }

  public @Nullable ClassInfo resolve() {
    if (resolved == null && failedInGeneration != user.table.generation()) {
      failedInGeneration = user.table.generation();
      resolved = user.lookUp(name);
    }
    return resolved;
  }

  /** Tells whether objects of a class are instances of this one. An unloaded class has none. */
  public boolean accepts(ClassInfo type) {
    return type == lastSubtype || (type != lastOther && test(type));
  }

  private boolean test(ClassInfo type) {
    ClassInfo target = resolve();
    if (target == null) {
      return false;
    }
    if (type.isSubtypeOf(target)) {
      lastSubtype = type;
      return true;
    }
    lastOther = type;
    return false;
  }
}
