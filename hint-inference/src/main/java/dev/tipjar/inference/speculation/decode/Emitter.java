package dev.tipjar.inference.speculation.decode;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Writes register code while following the operand stack. Loading a local emits nothing: the stack
 * slot becomes an alias of the local until something needs the value in place. Likewise a store
 * redirects the instruction that made the value. That halves the instructions to interpret.
 */
final class Emitter {
  private final int locals;
  private final int[] alias;
  int[] ops = new int[16 * Op.WIDTH];
  @Nullable Object[] operands = new Object[16];
  int pc;
  int depth;
  private int labelPc;

  Emitter(int locals, int maxStack) {
    this.locals = locals;
    alias = new int[maxStack + 1];
  }

  void emit(int operation, int a, int b, int c) {
    if (pc == ops.length) {
      ops = Arrays.copyOf(ops, pc * 2);
      operands = Arrays.copyOf(operands, operands.length * 2);
    }
    ops[pc] = operation;
    ops[pc + 1] = a;
    ops[pc + 2] = b;
    ops[pc + 3] = c;
    pc += Op.WIDTH;
  }

  void emit(int operation, int a, int b, int c, @Nullable Object operand) {
    emit(operation, a, b, c);
    operands[pc / Op.WIDTH - 1] = operand;
  }

  /** Returns the register just above the stack. */
  int top() {
    return locals + depth;
  }

  /** Makes room for a value and returns its register. */
  int push(int slots) {
    for (int i = 0; i < slots; i++) {
      alias[depth] = locals + depth;
      depth++;
    }
    return slots == 0 ? top() : top() - 1;
  }

  /** Removes a value and returns the register that holds it. */
  int pop(int slots) {
    depth -= slots;
    return alias[depth + slots - 1];
  }

  void constant(long value, int slots) {
    emit(Op.CONST, push(slots), (int) (value >> 32), (int) value);
  }

  void load(int local, int slots) {
    push(slots);
    alias[depth - 1] = local + slots - 1;
  }

  void store(int local, int slots) {
    int own = top() - 1;
    int source = pop(slots);
    int target = local + slots - 1;
    release(target);
    int last = pc - Op.WIDTH;
    if (source == own && last >= labelPc && Op.writesRegister(ops[last]) && ops[last + 1] == own) {
      ops[last + 1] = target;
    } else {
      emit(Op.MOVE, target, source, 0);
    }
  }

  void increment(int local, int amount) {
    release(local);
    emit(Op.INCREMENT, local, local, amount);
  }

  /** Copies the top {@code slots} slots to below the {@code under} slots beneath them. */
  void duplicate(int slots, int under) {
    if (under == 0) {
      System.arraycopy(alias, depth - slots, alias, depth, slots);
      depth += slots;
      return;
    }
    flush();
    int top = top();
    push(slots);
    for (int i = 1; i <= slots + under; i++) {
      emit(Op.MOVE, top - i + slots, top - i, 0);
    }
    for (int i = 0; i < slots; i++) {
      emit(Op.MOVE, top - slots - under + i, top + i, 0);
    }
    labelPc = pc;
  }

  /** Puts every stack value in its own register. */
  void flush() {
    for (int slot = 0; slot < depth; slot++) {
      settle(slot);
    }
  }

  /** Starts an instruction that is jumped to with this many slots on the stack. */
  void label(int slots) {
    depth = 0;
    push(slots);
    labelPc = pc;
  }

  /** Ends the aliases of a local that is about to change. */
  private void release(int register) {
    for (int slot = 0; slot < depth; slot++) {
      if (alias[slot] == register) {
        settle(slot);
      }
    }
  }

  private void settle(int slot) {
    if (alias[slot] != locals + slot) {
      emit(Op.MOVE, locals + slot, alias[slot], 0);
      alias[slot] = locals + slot;
    }
  }
}
