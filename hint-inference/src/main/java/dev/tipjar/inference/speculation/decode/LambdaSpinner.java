package dev.tipjar.inference.speculation.decode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Writes classes that forward a call and convert its arguments: lambdas, with the field names that
 * the JDK gives its own, and reflective calls.
 */
final class LambdaSpinner {
  private static final int FLAG_SERIALIZABLE = 1;

  private LambdaSpinner() {}

  static Handle implementation(DynamicSite site) {
    return (Handle) site.arguments().get(1);
  }

  static String fieldName(int index) {
    return "arg$" + (index + 1);
  }

  static byte[] spin(DynamicSite site) {
    List<String> interfaces = new ArrayList<>();
    interfaces.add(Type.getReturnType(site.descriptor()).getInternalName());
    List<Type> methods = new ArrayList<>();
    methods.add((Type) site.arguments().get(0));
    // The alternative metafactory adds flags, then counted lists of marker types and bridges.
    for (int i = 3; i < site.arguments().size(); i++) {
      Object extra = site.arguments().get(i);
      if (extra instanceof Type type && type.getSort() == Type.METHOD) {
        methods.add(type);
      } else if (extra instanceof Type type) {
        interfaces.add(type.getInternalName());
      } else if (i == 3 && ((Integer) extra & FLAG_SERIALIZABLE) != 0) {
        interfaces.add("java/io/Serializable");
      }
    }
    ClassWriter writer = Spinner.newClass(interfaces);
    Type[] captured = Type.getArgumentTypes(site.descriptor());
    MethodVisitor factory =
        writer.visitMethod(Opcodes.ACC_STATIC, Spinner.ENTRY, site.descriptor(), null, null);
    factory.visitTypeInsn(Opcodes.NEW, Spinner.NAME);
    int slot = 0;
    for (int i = 0; i < captured.length; i++) {
      writer.visitField(Opcodes.ACC_FINAL, fieldName(i), captured[i].getDescriptor(), null, null);
      factory.visitInsn(Opcodes.DUP);
      factory.visitVarInsn(captured[i].getOpcode(Opcodes.ILOAD), slot);
      factory.visitFieldInsn(
          Opcodes.PUTFIELD, Spinner.NAME, fieldName(i), captured[i].getDescriptor());
      slot += captured[i].getSize();
    }
    factory.visitInsn(Opcodes.ARETURN);
    Spinner.end(factory, site.descriptor(), 0);
    for (Type method : methods) {
      MethodVisitor code =
          writer.visitMethod(Opcodes.ACC_PUBLIC, site.name(), method.getDescriptor(), null, null);
      forward(code, site, method);
      Spinner.end(
          code,
          method.getDescriptor(),
          Type.getArgumentsAndReturnSizes(implementation(site).getDesc()) >> 2);
    }
    return writer.toByteArray();
  }

  /** Writes the call that {@code Method.invoke} makes. Exceptions pass through unwrapped. */
  static byte[] spinReflectiveCall(String owner, String name, String descriptor, boolean isStatic) {
    Type object = Type.getObjectType(Spinner.OBJECT);
    ClassWriter writer = Spinner.newClass(List.of());
    String adapter = Type.getMethodDescriptor(object, object, object, Type.getType(Object[].class));
    MethodVisitor code = writer.visitMethod(Opcodes.ACC_STATIC, Spinner.ENTRY, adapter, null, null);
    if (!isStatic) {
      code.visitVarInsn(Opcodes.ALOAD, 1);
    }
    Type[] parameters = Type.getArgumentTypes(descriptor);
    for (int i = 0; i < parameters.length; i++) {
      code.visitVarInsn(Opcodes.ALOAD, 2);
      code.visitLdcInsn(i);
      code.visitInsn(Opcodes.AALOAD);
      convert(code, object, parameters[i]);
    }
    code.visitMethodInsn(
        isStatic ? Opcodes.INVOKESTATIC : Opcodes.INVOKEVIRTUAL, owner, name, descriptor, false);
    if (Type.getReturnType(descriptor).getSort() == Type.VOID) {
      code.visitInsn(Opcodes.ACONST_NULL);
    } else {
      convert(code, Type.getReturnType(descriptor), object);
    }
    code.visitInsn(Opcodes.ARETURN);
    Spinner.end(code, adapter, 2 * parameters.length);
    return writer.toByteArray();
  }

  private static void forward(MethodVisitor code, DynamicSite site, Type method) {
    Handle target = implementation(site);
    int tag = target.getTag();
    List<Type> wanted = new ArrayList<>(Arrays.asList(Type.getArgumentTypes(target.getDesc())));
    Type result = Type.getReturnType(target.getDesc());
    if (tag == Opcodes.H_NEWINVOKESPECIAL) {
      result = Type.getObjectType(target.getOwner());
      code.visitTypeInsn(Opcodes.NEW, target.getOwner());
      code.visitInsn(Opcodes.DUP);
    } else if (tag != Opcodes.H_INVOKESTATIC) {
      wanted.add(0, Type.getObjectType(target.getOwner()));
    }
    Type[] captured = Type.getArgumentTypes(site.descriptor());
    for (int i = 0; i < captured.length; i++) {
      code.visitVarInsn(Opcodes.ALOAD, 0);
      code.visitFieldInsn(
          Opcodes.GETFIELD, Spinner.NAME, fieldName(i), captured[i].getDescriptor());
    }
    Type[] given = method.getArgumentTypes();
    Type[] specific = ((Type) site.arguments().get(2)).getArgumentTypes();
    int slot = 1;
    for (int i = 0; i < given.length; i++) {
      code.visitVarInsn(given[i].getOpcode(Opcodes.ILOAD), slot);
      slot += given[i].getSize();
      convert(code, specific[i], wanted.get(captured.length + i));
    }
    int opcode =
        switch (tag) {
          case Opcodes.H_INVOKESTATIC -> Opcodes.INVOKESTATIC;
          case Opcodes.H_INVOKEVIRTUAL -> Opcodes.INVOKEVIRTUAL;
          case Opcodes.H_INVOKEINTERFACE -> Opcodes.INVOKEINTERFACE;
          default -> Opcodes.INVOKESPECIAL;
        };
    code.visitMethodInsn(
        opcode, target.getOwner(), target.getName(), target.getDesc(), target.isInterface());
    if (method.getReturnType().getSort() != Type.VOID) {
      convert(code, result, method.getReturnType());
    }
    code.visitInsn(method.getReturnType().getOpcode(Opcodes.IRETURN));
  }

  /** Boxes, unboxes or widens the value on the stack. */
  private static void convert(MethodVisitor code, Type from, Type to) {
    if (Spinner.isPrimitive(from) && Spinner.isPrimitive(to)) {
      widen(code, from.getSort(), to.getSort());
    } else if (Spinner.isPrimitive(from)) {
      String box = Spinner.wrapper(from);
      code.visitMethodInsn(
          Opcodes.INVOKESTATIC, box, "valueOf", "(" + from + ")L" + box + ";", false);
    } else if (Spinner.isPrimitive(to)) {
      Type unboxed =
          from.getInternalName().equals(Spinner.wrapper(Type.CHAR_TYPE)) ? Type.CHAR_TYPE : to;
      String owner = unboxed.getSort() <= Type.CHAR ? Spinner.wrapper(unboxed) : "java/lang/Number";
      code.visitMethodInsn(
          Opcodes.INVOKEVIRTUAL, owner, unboxed.getClassName() + "Value", "()" + unboxed, false);
      widen(code, unboxed.getSort(), to.getSort());
    }
  }

  private static void widen(MethodVisitor code, int from, int to) {
    if (from == to || to <= Type.INT) {
      return;
    }
    if (from <= Type.INT) {
      code.visitInsn(to == Type.LONG ? Opcodes.I2L : to == Type.FLOAT ? Opcodes.I2F : Opcodes.I2D);
    } else if (from == Type.LONG) {
      code.visitInsn(to == Type.FLOAT ? Opcodes.L2F : Opcodes.L2D);
    } else {
      code.visitInsn(Opcodes.F2D);
    }
  }
}
