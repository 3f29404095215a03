package dev.tipjar.inference.speculation.decode;

import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;

/** The shape of JVM instructions: their lengths, their jumps and the sizes of their operands. */
final class Bytecodes {

  static final int LDC2_W = 20;
  static final int ILOAD_0 = 26;
  static final int ISTORE_0 = 59;
  static final int WIDE = 196;
  static final int GOTO_W = 200;
  static final int JSR_W = 201;

  /** The length of each instruction by opcode, with 0 where it varies. */
  private static final String LENGTHS =
      "1111111111111111232332222211111111111111111111111111112222211111"
          + "1111111111111111111111111111111111111111111111111111111111111111"
          + "1111311111111111111111111333333333333333320011111133333335532311"
          + "3311043355";

  /** For {@code i2l} to {@code i2s}, the slots of the operand and of the result. */
  private static final String CONVERSIONS = "121112212122111212212221111111";

  private Bytecodes() {}

  /**
   * Returns the length of the instruction at {@code bci} of the code that begins at {@code start}.
   */
  static int length(ClassReader reader, int start, int bci) {
    int opcode = reader.readByte(start + bci);
    int length = LENGTHS.charAt(opcode) - '0';
    if (length != 0) {
      return length;
    }
    if (opcode == WIDE) {
      return reader.readByte(start + bci + 1) == Opcodes.IINC ? 6 : 4;
    }
    int table = start + ((bci + 4) & ~3);
    int end =
        opcode == Opcodes.TABLESWITCH
            ? table + 12 + 4 * (reader.readInt(table + 8) - reader.readInt(table + 4) + 1)
            : table + 8 + 8 * reader.readInt(table + 4);
    return end - start - bci;
  }

  /** Returns the bytecode index that a jump leads to, or -1 if this is no simple jump. */
  static int jumpTarget(ClassReader reader, int start, int bci) {
    int opcode = reader.readByte(start + bci);
    if ((opcode >= Opcodes.IFEQ && opcode <= Opcodes.JSR)
        || opcode == Opcodes.IFNULL
        || opcode == Opcodes.IFNONNULL) {
      return bci + reader.readShort(start + bci + 1);
    }
    return opcode >= GOTO_W ? bci + reader.readInt(start + bci + 1) : -1;
  }

  /** Reads a switch, with bytecode indexes for targets. */
  static Switch readSwitch(ClassReader reader, int start, int bci) {
    int at = start + ((bci + 4) & ~3);
    boolean dense = reader.readByte(start + bci) == Opcodes.TABLESWITCH;
    int first = reader.readInt(at + 4);
    Switch table = new Switch(dense ? reader.readInt(at + 8) - first + 1 : first);
    for (int i = 0; i < table.keys.length; i++) {
      table.keys[i] = dense ? first + i : reader.readInt(at + 8 + 8 * i);
      table.targets[i] = bci + reader.readInt(at + 12 + (dense ? 4 : 8) * i);
    }
    table.targets[table.keys.length] = bci + reader.readInt(at);
    return table;
  }

  /**
   * Returns the slots of the type with this place in the order int, long, float, double, others.
   */
  static int slots(int typeIndex) {
    return typeIndex == 1 || typeIndex == 3 ? 2 : 1;
  }

  static int conversionOperandSlots(int opcode) {
    return CONVERSIONS.charAt(2 * (opcode - Opcodes.I2L)) - '0';
  }

  static int conversionResultSlots(int opcode) {
    return CONVERSIONS.charAt(2 * (opcode - Opcodes.I2L) + 1) - '0';
  }
}
