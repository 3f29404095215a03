package dev.tipjar.inference.speculation.decode;

/**
 * The interpreter's instructions. Each is {@link #WIDTH} ints: the operation, then a, b and c,
 * which are registers unless said otherwise. Bits 8 and up of the operation may hold a JVM opcode.
 *
 * <p>A frame's registers are its locals followed by its operand stack. A long or double lives in
 * the second of its two slots, as in the frames that the JVM hands out, so these need no type
 * analysis.
 */
public final class Op {
  public static final int WIDTH = 4;
  public static final int MASK = 0xFF;
  public static final int OPCODE_SHIFT = 8;

  /** a = b. This and the operations up to {@link #INVOKE} write register a. */
  public static final int MOVE = 0;

  /** a = the long with high half b and low half c. */
  public static final int CONST = 1;

  /** a = b + the number c. */
  public static final int INCREMENT = 2;

  /** a = b opcode c, where a unary opcode ignores c. */
  public static final int COMPUTE = 3;

  /** a = the field of b; c is the field's slot once linked, else -1. */
  public static final int GET_FIELD = 4;

  /** a = b[c]. */
  public static final int ARRAY_LOAD = 5;

  public static final int ARRAY_LENGTH = 6;
  public static final int GET_STATIC = 7;

  /** As {@link #COMPUTE}, but throws if c is zero. */
  public static final int DIVIDE = 8;

  /** a = the string or class in the operand; any other constant is unknown. */
  public static final int LOAD_CONSTANT = 9;

  public static final int NEW = 10;

  /** a = an array whose c dimensions stand in the registers from b on. */
  public static final int NEW_ARRAY = 11;

  public static final int INSTANCE_OF = 12;

  /** a = the result of a call whose arguments start at b, where the callee's frame starts too. */
  public static final int INVOKE = 13;

  /** The field of b = a; c as for {@link #GET_FIELD}. */
  public static final int PUT_FIELD = 14;

  /** b[c] = a. */
  public static final int ARRAY_STORE = 15;

  public static final int PUT_STATIC = 16;
  public static final int CHECK_CAST = 17;

  /** Goes to the address a if b opcode c. */
  public static final int BRANCH = 18;

  public static final int GOTO = 19;

  /** Goes where the {@link Switch} in the operand sends b. */
  public static final int SWITCH = 20;

  /** Returns b. */
  public static final int RETURN = 21;

  public static final int THROW = 22;

  /** Goes to the address in b, to end a subroutine. */
  public static final int RET = 23;

  private Op() {}

  public static boolean writesRegister(int operation) {
    return (operation & MASK) <= INVOKE;
  }
}
