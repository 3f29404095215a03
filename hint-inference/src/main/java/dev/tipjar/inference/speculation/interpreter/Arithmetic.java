package dev.tipjar.inference.speculation.interpreter;

import dev.tipjar.inference.speculation.overlay.Values;
import org.objectweb.asm.Opcodes;

/** The JVM's arithmetic, conversions and comparisons on known {@link Values}. */
final class Arithmetic {
  private Arithmetic() {}

  static boolean test(int opcode, int x, int y) {
    return switch (opcode) {
      case Opcodes.IFEQ, Opcodes.IFNULL -> x == 0;
      case Opcodes.IFNE, Opcodes.IFNONNULL -> x != 0;
      case Opcodes.IFLT -> x < 0;
      case Opcodes.IFGE -> x >= 0;
      case Opcodes.IFGT -> x > 0;
      case Opcodes.IFLE -> x <= 0;
      case Opcodes.IF_ICMPEQ -> x == y;
      case Opcodes.IF_ICMPNE -> x != y;
      case Opcodes.IF_ICMPLT -> x < y;
      case Opcodes.IF_ICMPGE -> x >= y;
      case Opcodes.IF_ICMPGT -> x > y;
      default -> x <= y;
    };
  }

  static long compute(int opcode, long x, long y) {
    return switch (opcode) {
      case Opcodes.IADD -> (int) (x + y);
      case Opcodes.LADD -> x + y;
      case Opcodes.ISUB -> (int) (x - y);
      case Opcodes.LSUB -> x - y;
      case Opcodes.IMUL -> (int) (x * y);
      case Opcodes.LMUL -> x * y;
      case Opcodes.INEG -> (int) -x;
      case Opcodes.LNEG -> -x;
      case Opcodes.ISHL -> (long) ((int) x << (int) y);
      case Opcodes.LSHL -> x << (int) y;
      case Opcodes.ISHR -> (long) ((int) x >> (int) y);
      case Opcodes.LSHR -> x >> (int) y;
      case Opcodes.IUSHR -> (long) ((int) x >>> (int) y);
      case Opcodes.LUSHR -> x >>> (int) y;
      case Opcodes.IAND, Opcodes.LAND -> x & y;
      case Opcodes.IOR, Opcodes.LOR -> x | y;
      case Opcodes.IXOR, Opcodes.LXOR -> x ^ y;
      case Opcodes.I2L, Opcodes.L2I -> (int) x;
      case Opcodes.I2B -> (byte) x;
      case Opcodes.I2C -> (char) x;
      case Opcodes.I2S -> (short) x;
      case Opcodes.LCMP -> Long.compare(x, y);
      default -> floating(opcode, x, y);
    };
  }

  static boolean isZeroDivisor(int opcode, long y) {
    return (opcode == Opcodes.IDIV || opcode == Opcodes.IREM) ? (int) y == 0 : y == 0;
  }

  static long divide(int opcode, long x, long y) {
    return switch (opcode) {
      case Opcodes.IDIV -> (long) ((int) x / (int) y);
      case Opcodes.IREM -> (long) ((int) x % (int) y);
      case Opcodes.LDIV -> x / y;
      default -> x % y;
    };
  }

  private static long floating(int opcode, long x, long y) {
    float f = Float.intBitsToFloat((int) x);
    float g = Float.intBitsToFloat((int) y);
    double d = Double.longBitsToDouble(x);
    double e = Double.longBitsToDouble(y);
    return switch (opcode) {
      case Opcodes.FADD -> floatBits(f + g);
      case Opcodes.DADD -> doubleBits(d + e);
      case Opcodes.FSUB -> floatBits(f - g);
      case Opcodes.DSUB -> doubleBits(d - e);
      case Opcodes.FMUL -> floatBits(f * g);
      case Opcodes.DMUL -> doubleBits(d * e);
      case Opcodes.FDIV -> floatBits(f / g);
      case Opcodes.DDIV -> doubleBits(d / e);
      case Opcodes.FREM -> floatBits(f % g);
      case Opcodes.DREM -> doubleBits(d % e);
      case Opcodes.FNEG -> floatBits(-f);
      case Opcodes.DNEG -> doubleBits(-d);
      case Opcodes.I2F -> floatBits((float) (int) x);
      case Opcodes.I2D -> doubleBits((int) x);
      case Opcodes.L2F -> floatBits((float) x);
      case Opcodes.L2D -> doubleBits((double) x);
      case Opcodes.F2I -> (int) f;
      case Opcodes.F2L -> (long) f;
      case Opcodes.F2D -> doubleBits(f);
      case Opcodes.D2I -> (int) d;
      case Opcodes.D2L -> (long) d;
      case Opcodes.D2F -> floatBits((float) d);
      case Opcodes.FCMPL -> compare(f, g, -1);
      case Opcodes.FCMPG -> compare(f, g, 1);
      case Opcodes.DCMPL -> compare(d, e, -1);
      case Opcodes.DCMPG -> compare(d, e, 1);
      default -> throw new IllegalArgumentException("opcode " + opcode + " is not arithmetic");
    };
  }

  private static int compare(double x, double y, int unordered) {
    return x < y ? -1 : x > y ? 1 : x == y ? 0 : unordered;
  }

  private static long floatBits(float value) {
    return Float.floatToRawIntBits(value);
  }

  private static long doubleBits(double value) {
    return Double.doubleToRawLongBits(value);
  }
}
