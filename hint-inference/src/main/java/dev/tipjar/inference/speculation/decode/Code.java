package dev.tipjar.inference.speculation.decode;

import org.jspecify.annotations.Nullable;

/** A method body in the form that {@link Op} describes. An address, or pc, indexes {@link #ops}. */
public final class Code {
  /** An entry of the exception table, which catches everything if it has no type. */
  record Handler(int start, int end, int target, @Nullable ClassRef type) {}

  public final MethodInfo method;
  public final int[] ops;
  public final int locals;
  public final int registers;
  private final @Nullable Object[] operands;
  private final Handler[] handlers;
  private @Nullable ControlFlow flow;

  Code(
      MethodInfo method,
      int[] ops,
      @Nullable Object[] operands,
      int locals,
      int registers,
      Handler[] handlers) {
    this.method = method;
    this.ops = ops;
    this.operands = operands;
    this.locals = locals;
    this.registers = registers;
    this.handlers = handlers;
  }

  public int operation(int pc) {
    return ops[pc] & Op.MASK;
  }

  /** Returns the symbolic operand of an instruction that has one. */
  @SuppressWarnings("NullAway") // The operation says whether there is one.
  public Object operand(int pc) {
    return operands[pc >> 2];
  }

  public CallSite callSite(int pc) {
    return (CallSite) operand(pc);
  }

  /** Returns the address of the call at a bytecode index, or -1. */
  public int callAt(int bci) {
    for (int pc = 0; pc < ops.length; pc += Op.WIDTH) {
      if (operation(pc) == Op.INVOKE && callSite(pc).bci == bci) {
        return pc;
      }
    }
    return -1;
  }

  /** Returns the address of the first call of a method with this name, or -1. */
  public int callOf(String name) {
    for (int pc = 0; pc < ops.length; pc += Op.WIDTH) {
      if (operation(pc) == Op.INVOKE && callSite(pc).name.equals(name)) {
        return pc;
      }
    }
    return -1;
  }

  /** Tells whether this method calls one of its own name and descriptor. */
  public boolean callsItself() {
    for (int pc = 0; pc < ops.length; pc += Op.WIDTH) {
      if (operation(pc) == Op.INVOKE && callSite(pc).names(method)) {
        return true;
      }
    }
    return false;
  }

  /** Returns the address that handles an exception thrown at {@code pc}, or -1. */
  public int handler(int pc, ClassInfo exception) {
    for (Handler handler : handlers) {
      ClassRef type = handler.type();
      if (pc >= handler.start()
          && pc < handler.end()
          && (type == null || type.accepts(exception))) {
        return handler.target();
      }
    }
    return -1;
  }

  public ControlFlow flow() {
    if (flow == null) {
      flow = new ControlFlow(this);
    }
    return flow;
  }
}
