package dev.tipjar.inference.speculation.decode;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Links {@code invokedynamic} without running its bootstrap method. For the bootstraps that javac
 * uses it writes a class with a static method of the same effect. The JVM never sees that class, so
 * it needs neither stack map frames nor access rights.
 */
final class Spinner {
  /** What a spun class calls itself. */
  static final String NAME = "$Spun";

  static final String ENTRY = "$call";
  static final String OBJECT = "java/lang/Object";
  private static final String BUILDER = "java/lang/StringBuilder";
  private static final char ARGUMENT_TAG = 1;
  private static final char CONSTANT_TAG = 2;
  private static final int SPARE_STACK = 8;

  private Spinner() {}

  /** Returns the method to call in place of the site, or null for an unknown bootstrap. */
  static @Nullable MethodInfo link(ClassInfo host, DynamicSite site) {
    byte[] bytes = site.isLambda() ? LambdaSpinner.spin(site) : spinFunction(site);
    return bytes == null
        ? null
        : new ClassInfo(host, bytes).declaredMethod(ENTRY, site.descriptor());
  }

  static ClassWriter newClass(List<String> interfaces) {
    ClassWriter writer = new ClassWriter(0);
    writer.visit(
        Opcodes.V1_5, Opcodes.ACC_FINAL, NAME, null, OBJECT, interfaces.toArray(new String[0]));
    return writer;
  }

  /** Ends a method whose stack never holds much more than the arguments of this descriptor. */
  static void end(MethodVisitor code, String descriptor, int extraSlots) {
    int slots = Type.getArgumentsAndReturnSizes(descriptor) >> 2;
    code.visitMaxs(slots + extraSlots + SPARE_STACK, slots);
  }

  private static byte @Nullable [] spinFunction(DynamicSite site) {
    ClassWriter writer = newClass(List.of());
    MethodVisitor code =
        writer.visitMethod(Opcodes.ACC_STATIC, ENTRY, site.descriptor(), null, null);
    boolean record = site.isBootstrappedBy("java/lang/runtime/ObjectMethods");
    if (site.isBootstrappedBy("java/lang/invoke/StringConcatFactory")) {
      concatenate(code, site);
    } else if (record && site.name().equals("hashCode")) {
      recordHashCode(code, site.arguments());
    } else if (record && site.name().equals("equals")) {
      recordEquals(code, site.arguments());
    } else if (!site.isBootstrappedBy("java/lang/runtime/SwitchBootstraps")
        || !typeSwitch(code, site)) {
      return null;
    }
    end(code, site.descriptor(), 0);
    return writer.toByteArray();
  }

  private static void concatenate(MethodVisitor code, DynamicSite site) {
    Type[] types = Type.getArgumentTypes(site.descriptor());
    String recipe =
        site.arguments().isEmpty()
            ? String.valueOf(ARGUMENT_TAG).repeat(types.length)
            : (String) site.arguments().get(0);
    code.visitTypeInsn(Opcodes.NEW, BUILDER);
    code.visitInsn(Opcodes.DUP);
    code.visitIntInsn(Opcodes.SIPUSH, 64);
    code.visitMethodInsn(Opcodes.INVOKESPECIAL, BUILDER, "<init>", "(I)V", false);
    StringBuilder literal = new StringBuilder();
    int argument = 0;
    int constant = 1;
    int slot = 0;
    for (int i = 0; i < recipe.length(); i++) {
      char next = recipe.charAt(i);
      if (next == ARGUMENT_TAG) {
        appendLiteral(code, literal);
        Type type = types[argument++];
        code.visitVarInsn(type.getOpcode(Opcodes.ILOAD), slot);
        slot += type.getSize();
        boolean small = type.getSort() == Type.BYTE || type.getSort() == Type.SHORT;
        append(code, small ? "I" : erase(type));
      } else if (next == CONSTANT_TAG) {
        literal.append(site.arguments().get(constant++));
      } else {
        literal.append(next);
      }
    }
    appendLiteral(code, literal);
    code.visitMethodInsn(Opcodes.INVOKEVIRTUAL, BUILDER, "toString", "()Ljava/lang/String;", false);
    code.visitInsn(Opcodes.ARETURN);
  }

  private static void appendLiteral(MethodVisitor code, StringBuilder literal) {
    if (literal.length() > 0) {
      code.visitLdcInsn(literal.toString());
      append(code, "Ljava/lang/String;");
      literal.setLength(0);
    }
  }

  private static void append(MethodVisitor code, String type) {
    code.visitMethodInsn(
        Opcodes.INVOKEVIRTUAL, BUILDER, "append", "(" + type + ")L" + BUILDER + ";", false);
  }

  private static void recordHashCode(MethodVisitor code, List<Object> arguments) {
    code.visitInsn(Opcodes.ICONST_0);
    for (Object getter : arguments.subList(2, arguments.size())) {
      code.visitIntInsn(Opcodes.BIPUSH, 31);
      code.visitInsn(Opcodes.IMUL);
      Type type = component(code, 0, (Handle) getter);
      String owner = isPrimitive(type) ? wrapper(type) : "java/util/Objects";
      code.visitMethodInsn(
          Opcodes.INVOKESTATIC, owner, "hashCode", "(" + erase(type) + ")I", false);
      code.visitInsn(Opcodes.IADD);
    }
    code.visitInsn(Opcodes.IRETURN);
  }

  private static void recordEquals(MethodVisitor code, List<Object> arguments) {
    Label differs = new Label();
    code.visitVarInsn(Opcodes.ALOAD, 1);
    code.visitTypeInsn(Opcodes.INSTANCEOF, ((Type) arguments.get(0)).getInternalName());
    code.visitJumpInsn(Opcodes.IFEQ, differs);
    for (Object getter : arguments.subList(2, arguments.size())) {
      component(code, 0, (Handle) getter);
      Type type = component(code, 1, (Handle) getter);
      String both = "(" + erase(type) + erase(type) + ")";
      if (isPrimitive(type)) {
        code.visitMethodInsn(Opcodes.INVOKESTATIC, wrapper(type), "compare", both + "I", false);
        code.visitJumpInsn(Opcodes.IFNE, differs);
      } else {
        code.visitMethodInsn(
            Opcodes.INVOKESTATIC, "java/util/Objects", "equals", both + "Z", false);
        code.visitJumpInsn(Opcodes.IFEQ, differs);
      }
    }
    returnInt(code, 1);
    code.visitLabel(differs);
    returnInt(code, 0);
  }

  private static Type component(MethodVisitor code, int local, Handle getter) {
    code.visitVarInsn(Opcodes.ALOAD, local);
    code.visitFieldInsn(Opcodes.GETFIELD, getter.getOwner(), getter.getName(), getter.getDesc());
    return Type.getType(getter.getDesc());
  }

  /** Writes a pattern switch whose labels are all types. Returns false for any other. */
  private static boolean typeSwitch(MethodVisitor code, DynamicSite site) {
    Label present = new Label();
    code.visitVarInsn(Opcodes.ALOAD, 0);
    code.visitJumpInsn(Opcodes.IFNONNULL, present);
    returnInt(code, -1);
    code.visitLabel(present);
    for (int i = 0; i < site.arguments().size(); i++) {
      if (!(site.arguments().get(i) instanceof Type type)) {
        return false;
      }
      Label next = new Label();
      code.visitVarInsn(Opcodes.ILOAD, 1);
      code.visitLdcInsn(i);
      code.visitJumpInsn(Opcodes.IF_ICMPGT, next);
      code.visitVarInsn(Opcodes.ALOAD, 0);
      code.visitTypeInsn(Opcodes.INSTANCEOF, type.getInternalName());
      code.visitJumpInsn(Opcodes.IFEQ, next);
      returnInt(code, i);
      code.visitLabel(next);
    }
    returnInt(code, site.arguments().size());
    return true;
  }

  private static void returnInt(MethodVisitor code, int value) {
    code.visitLdcInsn(value);
    code.visitInsn(Opcodes.IRETURN);
  }

  static boolean isPrimitive(Type type) {
    return type.getSort() < Type.ARRAY;
  }

  private static String erase(Type type) {
    return isPrimitive(type) ? type.getDescriptor() : "Ljava/lang/Object;";
  }

  static String wrapper(Type primitive) {
    return switch (primitive.getSort()) {
      case Type.BOOLEAN -> "java/lang/Boolean";
      case Type.CHAR -> "java/lang/Character";
      case Type.BYTE -> "java/lang/Byte";
      case Type.SHORT -> "java/lang/Short";
      case Type.INT -> "java/lang/Integer";
      case Type.FLOAT -> "java/lang/Float";
      case Type.LONG -> "java/lang/Long";
      default -> "java/lang/Double";
    };
  }
}
