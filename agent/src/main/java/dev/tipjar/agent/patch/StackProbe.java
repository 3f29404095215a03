package dev.tipjar.agent.patch;

import jdk.internal.misc.Unsafe;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Generates a method that does nothing, but overflows unless the stack has room for a large frame.
 *
 * <p>The method declares thousands of locals. The interpreter makes room for them. A compiler does
 * not, but it touches each page that they would take, since it must be able to hand the frame back
 * to the interpreter at any call. So the method holds a call, which it never makes, and once
 * compiled it costs a few stores. It is defined inside {@code java.base}, where it can ask not to
 * be inlined; otherwise its caller would overflow in its place.
 */
public final class StackProbe {
  private static final String NAME = "jdk/internal/misc/TipjarStackProbe";
  private static final int SLOT_BYTES = 8;

  private StackProbe() {}

  /** Defines the class, which can be done once, and returns a probe for so many bytes. */
  public static Runnable create(int bytes) throws InstantiationException {
    ClassWriter writer = new ClassWriter(0);
    String[] interfaces = {"java/lang/Runnable"};
    writer.visit(Opcodes.V17, Opcodes.ACC_FINAL, NAME, null, "java/lang/Object", interfaces);
    writer.visitField(0, "never", "Z", null, null);
    MethodVisitor code = writer.visitMethod(Opcodes.ACC_PUBLIC, "run", "()V", null, null);
    code.visitAnnotation("Ljdk/internal/vm/annotation/DontInline;", true);
    Label end = new Label();
    code.visitVarInsn(Opcodes.ALOAD, 0);
    code.visitFieldInsn(Opcodes.GETFIELD, NAME, "never", "Z");
    code.visitJumpInsn(Opcodes.IFEQ, end);
    code.visitVarInsn(Opcodes.ALOAD, 0);
    code.visitMethodInsn(Opcodes.INVOKEVIRTUAL, NAME, "run", "()V", false);
    code.visitLabel(end);
    code.visitFrame(Opcodes.F_SAME, 0, null, 0, null);
    code.visitInsn(Opcodes.RETURN);
    code.visitMaxs(1, bytes / SLOT_BYTES);
    Class<?> probe = JavaBase.define(NAME.replace('/', '.'), writer.toByteArray());
    return (Runnable) Unsafe.getUnsafe().allocateInstance(probe);
  }
}
