package dev.tipjar.inference.speculation.interpreter;

import java.util.Random;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Writes a random, verifiable {@code static long run(long)}. It uses what javac does not:
 * subroutines, every stack shuffle, wide locals, and stores under operands that were loaded from
 * the same local.
 */
final class MethodGenerator implements Opcodes {
  private static final Type[] TYPES = {
    Type.INT_TYPE, Type.LONG_TYPE, Type.FLOAT_TYPE, Type.DOUBLE_TYPE
  };
  private static final int[][] CONVERSIONS_TO = {
    {NOP, L2I, F2I, D2I}, {I2L, NOP, F2L, D2L}, {I2F, L2F, NOP, D2F}, {I2D, L2D, F2D, NOP}
  };
  private static final double[] EDGES = {
    0,
    -0.0,
    1,
    -1,
    2,
    5,
    31,
    64,
    255,
    -129,
    40_000,
    0.5,
    Integer.MIN_VALUE,
    Long.MAX_VALUE,
    Double.NaN,
    Double.NEGATIVE_INFINITY
  };
  private static final int[] VARIABLES = {2, 20, 300};
  private static final int SCRATCH = 400;
  private static final String OWNER = "Generated";

  private final Random random;
  private final MethodVisitor code;
  private int nextLocal = SCRATCH;

  private MethodGenerator(Random random, MethodVisitor code) {
    this.random = random;
    this.code = code;
  }

  static byte[] generate(long seed) {
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    writer.visit(V1_5, ACC_PUBLIC, OWNER, null, "java/lang/Object", null);
    for (Type type : TYPES) {
      writer.visitField(ACC_STATIC, "field" + type, type.getDescriptor(), null, null);
    }
    MethodVisitor code = writer.visitMethod(ACC_PUBLIC | ACC_STATIC, "run", "(J)J", null, null);
    new MethodGenerator(new Random(seed), code).body();
    code.visitMaxs(0, 0);
    return writer.toByteArray();
  }

  private void body() {
    for (int type = 0; type < TYPES.length; type++) {
      for (int variable = 0; variable < VARIABLES.length; variable++) {
        code.visitVarInsn(LLOAD, 0);
        code.visitLdcInsn((long) variable);
        code.visitInsn(LADD);
        code.visitInsn(CONVERSIONS_TO[type][1]);
        code.visitVarInsn(TYPES[type].getOpcode(ISTORE), local(type, variable));
      }
    }
    for (int i = 0; i < 12; i++) {
      statement(2);
    }
    code.visitInsn(LCONST_0);
    for (int type = 0; type < TYPES.length; type++) {
      for (int variable = 0; variable < VARIABLES.length; variable++) {
        code.visitLdcInsn(31L);
        code.visitInsn(LMUL);
        code.visitVarInsn(TYPES[type].getOpcode(ILOAD), local(type, variable));
        if (type >= 2) {
          code.visitInsn(CONVERSIONS_TO[3][type]);
          code.visitMethodInsn(INVOKESTATIC, "java/lang/Double", "doubleToLongBits", "(D)J", false);
        } else {
          code.visitInsn(CONVERSIONS_TO[1][type]);
        }
        code.visitInsn(LADD);
      }
    }
    code.visitInsn(LRETURN);
  }

  private static int local(int type, int variable) {
    return VARIABLES[variable] + 4 * type;
  }

  private int anyLocal(int type) {
    return local(type, random.nextInt(VARIABLES.length));
  }

  private void statement(int depth) {
    Label start = new Label();
    Label end = new Label();
    switch (depth == 0 ? 0 : random.nextInt(8)) {
      case 1 -> {
        int counter = nextLocal++;
        code.visitInsn(ICONST_3);
        code.visitVarInsn(ISTORE, counter);
        code.visitLabel(start);
        statement(depth - 1);
        code.visitIincInsn(counter, -1);
        code.visitVarInsn(ILOAD, counter);
        code.visitJumpInsn(IFGT, start);
      }
      case 2 -> {
        int address = nextLocal++;
        code.visitJumpInsn(JSR, start);
        code.visitJumpInsn(JSR, start);
        code.visitJumpInsn(GOTO, end);
        code.visitLabel(start);
        code.visitVarInsn(ASTORE, address);
        statement(0);
        code.visitVarInsn(RET, address);
        code.visitLabel(end);
      }
      case 3 -> switchStatement(depth);
      default -> guardedAssignment(depth == 0 ? 2 : 4);
    }
  }

  private void guardedAssignment(int depth) {
    Label start = new Label();
    Label handler = new Label();
    Label end = new Label();
    int type = random.nextInt(TYPES.length);
    code.visitTryCatchBlock(
        start,
        handler,
        handler,
        random.nextInt(12) == 0 ? "java/lang/ArithmeticException" : "java/lang/RuntimeException");
    code.visitLabel(start);
    expression(type, depth);
    code.visitVarInsn(TYPES[type].getOpcode(ISTORE), anyLocal(type));
    code.visitJumpInsn(GOTO, end);
    code.visitLabel(handler);
    code.visitTypeInsn(INSTANCEOF, "java/lang/IndexOutOfBoundsException");
    code.visitVarInsn(ISTORE, anyLocal(0));
    code.visitLabel(end);
  }

  private void switchStatement(int depth) {
    Label end = new Label();
    Label[] cases = {new Label(), new Label(), new Label()};
    code.visitVarInsn(ILOAD, anyLocal(0));
    code.visitInsn(ICONST_4);
    code.visitInsn(IREM);
    if (random.nextBoolean()) {
      code.visitTableSwitchInsn(-1, 1, end, cases);
    } else {
      code.visitLookupSwitchInsn(end, new int[] {-3, 0, 2}, cases);
    }
    for (Label label : cases) {
      code.visitLabel(label);
      statement(depth - 1);
    }
    code.visitLabel(end);
  }

  private void expression(int type, int depth) {
    Type t = TYPES[type];
    switch (depth == 0 ? random.nextInt(3) : random.nextInt(15)) {
      case 0 -> constant(type);
      case 1, 2 -> code.visitVarInsn(t.getOpcode(ILOAD), anyLocal(type));
      case 3 -> {
        int from = random.nextInt(TYPES.length);
        expression(from, depth - 1);
        code.visitInsn(CONVERSIONS_TO[type][from]);
        code.visitInsn(
            type == 0 && random.nextBoolean() ? I2B + random.nextInt(3) : t.getOpcode(INEG));
      }
      case 4 -> {
        expression(type, depth - 1);
        code.visitInsn(t.getSize() == 1 ? DUP : DUP2);
        code.visitVarInsn(t.getOpcode(ISTORE), anyLocal(type));
      }
      case 5 -> {
        expression(type, depth - 1);
        code.visitIincInsn(anyLocal(0), random.nextInt(600) - 300);
      }
      case 6 -> conditional(type, depth);
      case 7 -> shuffle(type, depth);
      case 8 -> array(type, depth);
      case 9 -> {
        expression(type, depth - 1);
        code.visitFieldInsn(PUTSTATIC, OWNER, "field" + t, t.getDescriptor());
        code.visitFieldInsn(GETSTATIC, OWNER, "field" + t, t.getDescriptor());
      }
      case 10 -> {
        expression(type, depth - 1);
        expression(type, depth - 1);
        code.visitMethodInsn(INVOKESTATIC, "java/lang/Math", "max", "(" + t + t + ")" + t, false);
      }
      default -> binary(type, depth);
    }
  }

  private void binary(int type, int depth) {
    int[] operations = {IADD, ISUB, IMUL, IDIV, IREM, IAND, IOR, IXOR, ISHL, ISHR, IUSHR};
    int choice = random.nextInt(type < 2 ? operations.length : 5);
    expression(type, depth - 1);
    expression(choice >= 8 ? 0 : type, depth - 1);
    code.visitInsn(TYPES[type].getOpcode(operations[choice]));
  }

  private void constant(int type) {
    double edge = EDGES[random.nextInt(EDGES.length)];
    if (random.nextBoolean()) {
      int[] first = {ICONST_M1, LCONST_0, FCONST_0, DCONST_0};
      code.visitInsn(first[type] + random.nextInt(new int[] {7, 2, 3, 2}[type]));
    } else if (type == 0 && edge == (short) edge) {
      code.visitIntInsn(edge == (byte) edge ? BIPUSH : SIPUSH, (int) edge);
    } else {
      code.visitLdcInsn(new Object[] {(int) edge, (long) edge, (float) edge, edge}[type]);
    }
  }

  private void conditional(int type, int depth) {
    Label otherwise = new Label();
    Label end = new Label();
    int compared = random.nextInt(TYPES.length);
    expression(compared, depth - 1);
    expression(compared, depth - 1);
    code.visitInsn(
        new int[] {NOP, LCMP, FCMPL + random.nextInt(2), DCMPL + random.nextInt(2)}[compared]);
    code.visitJumpInsn((compared == 0 ? IF_ICMPEQ : IFEQ) + random.nextInt(6), otherwise);
    expression(type, depth - 1);
    code.visitJumpInsn(GOTO, end);
    code.visitLabel(otherwise);
    expression(type, depth - 1);
    code.visitLabel(end);
  }

  /** Tucks a copy of one value under another of any type, and keeps only that copy. */
  private void shuffle(int type, int depth) {
    int other = random.nextInt(TYPES.length);
    int size = TYPES[type].getSize();
    expression(other, depth - 1);
    expression(type, depth - 1);
    if (size + TYPES[other].getSize() == 2 && random.nextBoolean()) {
      code.visitInsn(SWAP);
    } else {
      code.visitInsn(DUP + 3 * (size - 1) + TYPES[other].getSize());
      code.visitInsn(POP + size - 1);
    }
    code.visitVarInsn(TYPES[other].getOpcode(ISTORE), anyLocal(other));
  }

  /** Stores into a new array and loads again, now and then out of bounds. */
  private void array(int type, int depth) {
    Type[] narrow = {Type.BYTE_TYPE, Type.CHAR_TYPE, Type.SHORT_TYPE, Type.INT_TYPE};
    Type element = type == 0 ? narrow[random.nextInt(narrow.length)] : TYPES[type];
    code.visitInsn(ICONST_2);
    code.visitIntInsn(SIPUSH, 300);
    code.visitMultiANewArrayInsn("[[" + element, 2);
    code.visitInsn(ICONST_1);
    code.visitInsn(AALOAD);
    expression(0, depth - 1);
    code.visitIntInsn(SIPUSH, 319);
    code.visitInsn(IAND);
    code.visitInsn(DUP2);
    expression(type, depth - 1);
    code.visitInsn(element.getOpcode(IASTORE));
    code.visitInsn(element.getOpcode(IALOAD));
  }
}
