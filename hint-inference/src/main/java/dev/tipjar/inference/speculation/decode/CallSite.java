package dev.tipjar.inference.speculation.decode;

import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** A call instruction, with a cache of the methods it has reached. */
public final class CallSite {
  private static final String VAR_HANDLE = "java/lang/invoke/VarHandle";

  public final String name;

  /** The bytecode index of the instruction. */
  final int bci;

  /** Whether the first argument is a receiver. */
  public final boolean hasReceiver;

  /** Whether this call was seen on the stack of a stalled thread. */
  public boolean stalled;

  private final int opcode;
  private final ClassFile file;
  private final int poolIndex;
  private final String descriptor;
  private @Nullable MethodInfo resolved;
  private @Nullable MethodInfo fixed;
  private boolean spun;
  private @Nullable ClassInfo firstType;
  private @Nullable MethodInfo firstTarget;
  private @Nullable ClassInfo secondType;
  private @Nullable MethodInfo secondTarget;

  CallSite(int opcode, ClassFile file, int poolIndex, int bci) {
    this.opcode = opcode;
    this.file = file;
    this.poolIndex = poolIndex;
    this.bci = bci;
    name = file.memberName(poolIndex);
    descriptor = file.memberDescriptor(poolIndex);
    hasReceiver = opcode != Opcodes.INVOKESTATIC && opcode != Opcodes.INVOKEDYNAMIC;
  }

  String descriptor() {
    return descriptor;
  }

  boolean names(MethodInfo method) {
    return name.equals(method.name)
        && descriptor.equals(method.descriptor)
        && opcode != Opcodes.INVOKEDYNAMIC
        && file.memberOwner(poolIndex).name.equals(method.owner.name);
  }

  /** Returns the target of a call without a receiver, or null if it cannot be had. */
  public @Nullable MethodInfo target() {
    return fixed != null ? fixed : link();
  }

  /** Returns the target for a receiver of this class, or null if it cannot be had. */
  public @Nullable MethodInfo target(ClassInfo receiver) {
    if (fixed != null) {
      return fixed;
    }
    if (receiver == firstType) {
      return firstTarget;
    }
    return receiver == secondType ? secondTarget : select(receiver);
  }

  private @Nullable MethodInfo select(ClassInfo receiver) {
    MethodInfo declared = resolved != null ? resolved : link();
    if (fixed != null) {
      return fixed;
    }
    MethodInfo target = declared != null ? receiver.select(declared) : undeclared(receiver);
    if (target != null) {
      secondType = firstType;
      secondTarget = firstTarget;
      firstType = receiver;
      firstTarget = target;
    }
    return target;
  }

  /** An interface that only spun lambdas implement is opaque, but their methods are not. */
  private @Nullable MethodInfo undeclared(ClassInfo receiver) {
    return opcode == Opcodes.INVOKEINTERFACE
        ? receiver.method(name, descriptor)
        : accessMode(receiver);
  }

  private @Nullable MethodInfo link() {
    if (opcode == Opcodes.INVOKEDYNAMIC) {
      if (!spun) {
        fixed = Spinner.link(file.owner, file.dynamicSite(poolIndex));
        spun = true;
      }
      return fixed;
    }
    ClassInfo owner = file.memberOwner(poolIndex).resolve();
    resolved = owner == null ? null : owner.method(name, descriptor);
    if (resolved != null
        && (!hasReceiver || opcode == Opcodes.INVOKESPECIAL || resolved.isFinal())) {
      fixed = resolved;
    }
    return resolved;
  }

  /**
   * The JDK implements each access mode of a {@code VarHandle} as a static method of the handle's
   * class that takes the handle first, so it can be called with this site's arguments as they are.
   */
  private @Nullable MethodInfo accessMode(ClassInfo handle) {
    if (!file.memberOwner(poolIndex).name.equals(VAR_HANDLE)) {
      return null;
    }
    StringBuilder erased = new StringBuilder("(L").append(VAR_HANDLE).append(';');
    for (Type argument : Type.getArgumentTypes(descriptor)) {
      erased.append(
          argument.getSort() >= Type.ARRAY ? "Ljava/lang/Object;" : argument.getDescriptor());
    }
    MethodInfo mode = handle.method(name, erased.append(')').toString());
    if (mode == null) {
      return null;
    }
    char wanted = Descriptors.returnKind(descriptor);
    return wanted == 'V' || wanted == Descriptors.returnKind(mode.descriptor) ? mode : null;
  }

  @Override
  public String toString() {
    String owner =
        opcode == Opcodes.INVOKEDYNAMIC ? "invokedynamic" : file.memberOwner(poolIndex).name;
    return owner.replace('/', '.') + "." + name;
  }
}
