package dev.tipjar.agent.observe;

import dev.tipjar.agent.bridge.Bridge;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Makes hooks that hold the {@link Carrier} around the usual ones. The class is generated, so that
 * no hook can be forgotten. Each of its methods is:
 *
 * <pre>{@code
 * boolean virtual = Carrier.isVirtual();
 * if (virtual) pin();
 * try {
 *   return next.hook(...);
 * } finally {
 *   if (virtual) Continuation.unpin();
 * }
 * }</pre>
 *
 * <p>It pins from a frame further down than it unpins from, so a stack that had room for the one
 * has room for the other.
 */
final class PinningHooks {
  private static final String BRIDGE = Type.getInternalName(Bridge.class);
  private static final String PARENT = Type.getInternalName(ForwardingHooks.class);
  private static final String CARRIER = Type.getInternalName(Carrier.class);

  private static final String CONTINUATION = "jdk/internal/vm/Continuation";
  private static final String NAME = Type.getInternalName(PinningHooks.class) + "$Generated";

  private final Constructor<?> constructor;

  /** Defines the class, which can be done once. */
  PinningHooks() throws ReflectiveOperationException {
    Carrier.selfTest();
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
    writer.visit(Opcodes.V17, Opcodes.ACC_FINAL, NAME, null, PARENT, null);
    writeConstructor(writer);
    writePin(writer);
    for (Method hook : Bridge.class.getDeclaredMethods()) {
      if (Modifier.isAbstract(hook.getModifiers())) {
        writeHook(writer, hook.getName(), Type.getMethodDescriptor(hook));
      }
    }
    Class<?> generated = MethodHandles.lookup().defineClass(writer.toByteArray());
    constructor = generated.getDeclaredConstructor(Bridge.class);
  }

  Bridge over(Bridge next) {
    try {
      return (Bridge) constructor.newInstance(next);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the hooks for virtual threads cannot be made", e);
    }
  }

  private static void writeConstructor(ClassWriter writer) {
    String descriptor = "(L" + BRIDGE + ";)V";
    MethodVisitor code = writer.visitMethod(0, "<init>", descriptor, null, null);
    code.visitVarInsn(Opcodes.ALOAD, 0);
    code.visitVarInsn(Opcodes.ALOAD, 1);
    code.visitMethodInsn(Opcodes.INVOKESPECIAL, PARENT, "<init>", descriptor, false);
    code.visitInsn(Opcodes.RETURN);
    code.visitMaxs(0, 0);
  }

  private static void writePin(ClassWriter writer) {
    MethodVisitor code = writer.visitMethod(Opcodes.ACC_STATIC, "pin", "()V", null, null);
    code.visitMethodInsn(Opcodes.INVOKESTATIC, CONTINUATION, "pin", "()V", false);
    code.visitInsn(Opcodes.RETURN);
    code.visitMaxs(0, 0);
  }

  private static void callIf(MethodVisitor code, int flag, String owner, String name) {
    Label end = new Label();
    code.visitVarInsn(Opcodes.ILOAD, flag);
    code.visitJumpInsn(Opcodes.IFEQ, end);
    code.visitMethodInsn(Opcodes.INVOKESTATIC, owner, name, "()V", false);
    code.visitLabel(end);
  }

  private static void writeHook(ClassWriter writer, String name, String descriptor) {
    MethodVisitor code = writer.visitMethod(Opcodes.ACC_PUBLIC, name, descriptor, null, null);
    Label pinned = new Label();
    Label returned = new Label();
    Label thrown = new Label();
    code.visitTryCatchBlock(pinned, returned, thrown, null);
    int virtual = Type.getArgumentsAndReturnSizes(descriptor) >> 2;
    code.visitMethodInsn(Opcodes.INVOKESTATIC, CARRIER, "isVirtual", "()Z", false);
    code.visitVarInsn(Opcodes.ISTORE, virtual);
    callIf(code, virtual, NAME, "pin");
    code.visitLabel(pinned);
    code.visitVarInsn(Opcodes.ALOAD, 0);
    code.visitFieldInsn(Opcodes.GETFIELD, PARENT, "next", "L" + BRIDGE + ";");
    int local = 1;
    for (Type argument : Type.getArgumentTypes(descriptor)) {
      code.visitVarInsn(argument.getOpcode(Opcodes.ILOAD), local);
      local += argument.getSize();
    }
    code.visitMethodInsn(Opcodes.INVOKEVIRTUAL, BRIDGE, name, descriptor, false);
    code.visitLabel(returned);
    callIf(code, virtual, CONTINUATION, "unpin");
    code.visitInsn(Type.getReturnType(descriptor).getOpcode(Opcodes.IRETURN));
    code.visitLabel(thrown);
    callIf(code, virtual, CONTINUATION, "unpin");
    code.visitInsn(Opcodes.ATHROW);
    code.visitMaxs(0, 0);
  }
}
