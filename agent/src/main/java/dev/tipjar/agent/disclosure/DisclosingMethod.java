package dev.tipjar.agent.disclosure;

import static org.objectweb.asm.Opcodes.AASTORE;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ANEWARRAY;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.DOUBLE;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.F_NEW;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.LONG;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.SIPUSH;
import static org.objectweb.asm.Opcodes.TOP;

import dev.tipjar.agent.disclosure.AnnotatedMethods.Target;
import java.util.Arrays;
import net.bytebuddy.utility.OpenedClassReader;
import net.bytebuddy.utility.visitor.ExceptionTableSensitiveMethodVisitor;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/**
 * Wraps a method's body so that it reads as follows.
 *
 * <pre>{@code
 * Object token = Gateway.enter(Owner.class, "encoded declaration", this, arguments);
 * try { body } finally { Gateway.exit(token); }
 * }</pre>
 *
 * The token takes a new slot above the method's own, so existing frames only need padding and no
 * application class is loaded to compute new ones.
 */
final class DisclosingMethod extends ExceptionTableSensitiveMethodVisitor {

  /** What the class file says about the method. */
  record Shape(String owner, boolean isStatic, String descriptor, boolean hasFrames) {}

  private static final String OBJECT = "java/lang/Object";
  private static final String ENTER =
      "(Ljava/lang/Class;Ljava/lang/String;Ljava/lang/Object;[Ljava/lang/Object;)Ljava/lang/Object;";

  /** Four operands, the array's copy, an index and a long. */
  private static final int ENTER_STACK_SLOTS = 8;

  private final Label body = new Label();
  private final Label thrown = new Label();
  private final Declaration declaration;
  private final int tokenSlot;
  private final Shape shape;
  private final String gateway;

  DisclosingMethod(MethodVisitor writer, Target target, Shape shape, String gateway) {
    super(OpenedClassReader.ASM_API, writer);
    this.declaration = target.declaration();
    this.tokenSlot = target.freeSlot();
    this.shape = shape;
    this.gateway = gateway;
  }

  /** Our handler is listed last, so the method's own are tried first. */
  @Override
  protected void onAfterExceptionTable() {
    mv.visitTryCatchBlock(body, thrown, thrown, null);
    mv.visitLdcInsn(Type.getObjectType(shape.owner()));
    mv.visitLdcInsn(declaration.encode());
    if (shape.isStatic()) {
      mv.visitInsn(ACONST_NULL);
    } else {
      mv.visitVarInsn(ALOAD, 0);
    }
    pushUsedArguments();
    mv.visitMethodInsn(INVOKESTATIC, gateway, "enter", ENTER, false);
    mv.visitVarInsn(ASTORE, tokenSlot);
    mv.visitLabel(body);
  }

  @Override
  protected void onVisitInsn(int opcode) {
    if (opcode >= IRETURN && opcode <= RETURN) {
      exit();
    }
    mv.visitInsn(opcode);
  }

  @Override
  protected void onVisitFrame(
      int type, int localCount, Object[] locals, int stackCount, Object[] stack) {
    int slots = 0;
    for (int i = 0; i < localCount; i++) {
      slots += LONG.equals(locals[i]) || DOUBLE.equals(locals[i]) ? 2 : 1;
    }
    Object[] padded = Arrays.copyOf(locals, localCount + tokenSlot - slots + 1);
    Arrays.fill(padded, localCount, padded.length, TOP);
    padded[padded.length - 1] = OBJECT;
    mv.visitFrame(F_NEW, padded.length, padded, stackCount, stack);
  }

  @Override
  public void visitMaxs(int maxStack, int maxLocals) {
    mv.visitLabel(thrown);
    if (shape.hasFrames()) {
      onVisitFrame(F_NEW, 0, new Object[0], 1, new Object[] {"java/lang/Throwable"});
    }
    exit();
    mv.visitInsn(ATHROW);
    mv.visitMaxs(Math.max(maxStack + 1, ENTER_STACK_SLOTS), tokenSlot + 1);
  }

  private void exit() {
    mv.visitVarInsn(ALOAD, tokenSlot);
    mv.visitMethodInsn(INVOKESTATIC, gateway, "exit", "(Ljava/lang/Object;)V", false);
  }

  private void pushUsedArguments() {
    Type[] parameters = Type.getArgumentTypes(shape.descriptor());
    mv.visitIntInsn(SIPUSH, parameters.length);
    mv.visitTypeInsn(ANEWARRAY, OBJECT);
    int slot = shape.isStatic() ? 0 : 1;
    for (int index = 0; index < parameters.length; index++) {
      Type parameter = parameters[index];
      if (declaration.usesArgument(index)) {
        mv.visitInsn(DUP);
        mv.visitIntInsn(SIPUSH, index);
        mv.visitVarInsn(parameter.getOpcode(ILOAD), slot);
        box(parameter);
        mv.visitInsn(AASTORE);
      }
      slot += parameter.getSize();
    }
  }

  private void box(Type type) {
    if (type.getSort() == Type.OBJECT || type.getSort() == Type.ARRAY) {
      return;
    }
    String wrapper =
        switch (type.getSort()) {
          case Type.BOOLEAN -> "java/lang/Boolean";
          case Type.CHAR -> "java/lang/Character";
          case Type.BYTE -> "java/lang/Byte";
          case Type.SHORT -> "java/lang/Short";
          case Type.INT -> "java/lang/Integer";
          case Type.LONG -> "java/lang/Long";
          case Type.FLOAT -> "java/lang/Float";
          default -> "java/lang/Double";
        };
    String descriptor = Type.getMethodDescriptor(Type.getObjectType(wrapper), type);
    mv.visitMethodInsn(INVOKESTATIC, wrapper, "valueOf", descriptor, false);
  }
}
