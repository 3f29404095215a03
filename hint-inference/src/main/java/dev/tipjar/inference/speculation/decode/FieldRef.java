package dev.tipjar.inference.speculation.decode;

import org.jspecify.annotations.Nullable;

/** The field that an instruction names. */
public final class FieldRef {
  private final ClassRef owner;
  private final String name;
  private @Nullable FieldInfo resolved;

  FieldRef(ClassRef owner, String name) {
    this.owner = owner;
    this.name = name;
  }

  public @Nullable FieldInfo resolve() {
    if (resolved == null) {
      ClassInfo type = owner.resolve();
      resolved = type == null ? null : type.field(name);
    }
    return resolved;
  }
}
