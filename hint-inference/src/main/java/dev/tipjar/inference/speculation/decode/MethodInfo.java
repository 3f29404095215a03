package dev.tipjar.inference.speculation.decode;

import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/** A method, decoded when it first runs. */
public final class MethodInfo {
  public final ClassInfo owner;
  public final String name;
  public final String descriptor;
  final String signature;

  /** What the interpreter runs in place of the bytecode, once it has looked that up. */
  public @Nullable Object binding;

  private final ClassFile file;
  private final int access;
  private int codeOffset;
  private @Nullable Code code;

  MethodInfo(ClassFile file, int access, String name, String descriptor, int codeOffset) {
    this.file = file;
    this.owner = file.owner;
    this.access = access;
    this.name = name;
    this.descriptor = descriptor;
    this.signature = name.concat(descriptor);
    this.codeOffset = codeOffset;
  }

  /** Returns the decoded body, or null for a native, abstract or undecodable method. */
  public @Nullable Code code() {
    if (codeOffset != 0) {
      int offset = codeOffset;
      codeOffset = 0;
      code = Decoder.decode(this, file, offset);
    }
    return code;
  }

  public boolean isStatic() {
    return (access & Opcodes.ACC_STATIC) != 0;
  }

  boolean isPrivate() {
    return (access & Opcodes.ACC_PRIVATE) != 0;
  }

  boolean isAbstract() {
    return (access & Opcodes.ACC_ABSTRACT) != 0;
  }

  boolean isFinal() {
    return (access & (Opcodes.ACC_FINAL | Opcodes.ACC_PRIVATE)) != 0;
  }

  boolean isPackagePrivate() {
    return (access & (Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED | Opcodes.ACC_PRIVATE)) == 0;
  }

  boolean overrides(MethodInfo other) {
    if (isStatic() || isPrivate()) {
      return false;
    }
    int end = owner.name.lastIndexOf('/');
    return !other.isPackagePrivate()
        || (end == other.owner.name.lastIndexOf('/')
            && owner.name.regionMatches(0, other.owner.name, 0, end));
  }

  @Override
  public String toString() {
    return owner.name.replace('/', '.') + "." + name;
  }
}
