package dev.tipjar.inference.speculation.interpreter;

import dev.tipjar.inference.speculation.decode.CallSite;
import dev.tipjar.inference.speculation.decode.Code;
import dev.tipjar.inference.speculation.decode.MethodInfo;
import dev.tipjar.inference.speculation.decode.Op;
import dev.tipjar.inference.speculation.overlay.Elements;
import dev.tipjar.inference.speculation.overlay.Heap;
import dev.tipjar.inference.speculation.overlay.Shadow;
import dev.tipjar.inference.speculation.overlay.Values;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/**
 * Runs strands.
 *
 * <p>Most of a run passes before the JIT would have finished optimising this class, so the main
 * loop holds only the common case of the common instructions, which is quick to compile. Everything
 * else is in {@link SlowPaths}.
 *
 * <p>Whatever is computed from an unknown value is unknown, and so is whatever is read through
 * null: the JIT hands out objects that it has optimised away as null, and a skipped call leaves
 * nulls that the real thread will never see.
 */
public final class Interpreter {
  /** What a call costs beside its instructions, in instructions. */
  private static final int CALL_FUEL = 2;

  private final Heap heap;
  private final Elements elements;
  private final ModelSource models;
  private final SlowPaths slow;
  private final Call call;
  private final Unknowns unknowns = new Unknowns();
  private long instructions;
  private long limit;

  public Interpreter(Heap heap, ModelSource models) {
    this.heap = heap;
    this.elements = heap.elements;
    this.models = models;
    slow = new SlowPaths(heap);
    call = new Call(heap);
  }

  /** Returns how many instructions have run in all. */
  public long instructions() {
    return instructions;
  }

  public Unknowns unknowns() {
    return unknowns;
  }

  /** Runs a strand until something is to be reported, or for about {@code fuel} instructions. */
  public Stop run(Strand strand, long fuel) {
    limit = instructions + fuel;
    while (true) {
      Stop stop = runFrame(strand);
      if (stop != null) {
        return stop;
      }
      if (instructions >= limit) {
        return Stop.OUT_OF_FUEL;
      }
    }
  }

  /** Runs the top frame up to a call, a return, a backward jump or a slow path. */
  @SuppressWarnings("checkstyle:MethodLength") // One switch; splitting it costs a call a step.
  private @Nullable Stop runFrame(Strand strand) {
    int depth = strand.depth;
    Code code = strand.codes[depth];
    int[] ops = code.ops;
    long[] r = strand.registers;
    int base = strand.bases[depth];
    int pc = strand.pcs[depth];
    for (int steps = 1; ; steps++, pc += Op.WIDTH) {
      int op = ops[pc];
      int a = ops[pc + 1];
      int b = ops[pc + 2];
      int c = ops[pc + 3];
      switch (op & Op.MASK) {
        case Op.MOVE -> {
          r[base + a] = r[base + b];
          continue;
        }
        case Op.CONST -> {
          r[base + a] = ((long) b << 32) | (c & 0xFFFF_FFFFL);
          continue;
        }
        case Op.INCREMENT -> {
          long x = r[base + b];
          r[base + a] = x == Values.UNKNOWN ? x : (int) (x + c);
          continue;
        }
        case Op.COMPUTE -> {
          long x = r[base + b];
          long y = r[base + c];
          boolean known = x != Values.UNKNOWN && y != Values.UNKNOWN;
          r[base + a] = known ? Arithmetic.compute(op >> Op.OPCODE_SHIFT, x, y) : Values.UNKNOWN;
          continue;
        }
        case Op.GET_FIELD -> {
          Shadow object = heap.at(r[base + b]);
          if (object != null && c >= 0) {
            r[base + a] = heap.get(object, c);
            continue;
          }
        }
        case Op.PUT_FIELD -> {
          Shadow object = heap.at(r[base + b]);
          if (object != null && c >= 0) {
            heap.put(object, c, r[base + a]);
            continue;
          }
        }
        case Op.ARRAY_LOAD -> {
          Shadow array = heap.at(r[base + b]);
          long index = r[base + c];
          if (array != null && array.holds(index)) {
            r[base + a] = elements.get(array, (int) index);
            continue;
          }
        }
        case Op.ARRAY_STORE -> {
          Shadow array = heap.at(r[base + b]);
          long index = r[base + c];
          if (array != null && array.holds(index) && array.type.elementKind != 'L') {
            elements.set(array, (int) index, Values.narrow(array.type.elementKind, r[base + a]));
            continue;
          }
        }
        case Op.ARRAY_LENGTH -> {
          Shadow array = heap.at(r[base + b]);
          r[base + a] = array == null ? Values.UNKNOWN : array.length;
          continue;
        }
        case Op.BRANCH -> {
          long x = r[base + b];
          long y = r[base + c];
          if (x != Values.UNKNOWN && y != Values.UNKNOWN) {
            if (!jumps(op >> Op.OPCODE_SHIFT, x, y)) {
              continue;
            }
            if (a > pc) {
              pc = a - Op.WIDTH;
              continue;
            }
            op = Op.GOTO;
          }
        }
        case Op.GOTO -> {
          if (a > pc) {
            pc = a - Op.WIDTH;
            continue;
          }
        }
        default -> {}
      }
      strand.pcs[depth] = pc;
      instructions += steps;
      return switch (op) {
        case Op.INVOKE -> invoke(strand, code.callSite(pc), base + b, base + a);
        case Op.RETURN -> strand.leave(r[base + b]);
        case Op.GOTO -> strand.jump(a);
        default -> slow.execute(strand, code, pc);
      };
    }
  }

  private boolean jumps(int opcode, long x, long y) {
    return (opcode == Opcodes.IF_ACMPEQ || opcode == Opcodes.IF_ACMPNE)
        ? heap.isSame(x, y) == (opcode == Opcodes.IF_ACMPEQ)
        : Arithmetic.test(opcode, (int) x, (int) y);
  }

  private @Nullable Stop invoke(Strand strand, CallSite site, int arguments, int result) {
    if (strand.depth <= strand.watchDepth && !strand.callAnnounced) {
      strand.callAnnounced = true;
      return Stop.CALLING;
    }
    instructions += CALL_FUEL;
    MethodInfo target;
    if (site.hasReceiver) {
      Shadow receiver = heap.at(strand.registers[arguments]);
      if (receiver == null) {
        strand.skip(Values.UNKNOWN);
        return null;
      }
      target = site.target(receiver.type);
    } else {
      target = site.target();
    }
    if (target == null) {
      unknowns.couldNotRun(site);
      strand.skip(Values.UNKNOWN);
      return null;
    }
    return target.binding == Binding.BYTECODE
        ? enter(strand, target, arguments, result)
        : invokeModel(strand, target, arguments, result);
  }

  private @Nullable Stop enter(Strand strand, MethodInfo target, int arguments, int result) {
    Code code = target.code();
    if (code == null || !strand.push(code, arguments, result)) {
      unknowns.couldNotRun(target);
      strand.skip(Values.UNKNOWN);
      return null;
    }
    strand.callAnnounced = false;
    return code == strand.watchCode ? Stop.ENTERED : null;
  }

  private @Nullable Stop invokeModel(Strand strand, MethodInfo target, int arguments, int result) {
    Binding binding =
        target.binding instanceof Binding bound ? bound : Binding.bind(target, models);
    Model model = binding.model;
    if (model == null) {
      return enter(strand, target, arguments, result);
    }
    call.registers = strand.registers;
    call.arguments = binding.arguments;
    call.base = arguments;
    call.cost = 0;
    long value = model.invoke(call);
    instructions += call.cost;
    if (value == Model.WAIT || value == Model.BLOCK) {
      return value == Model.WAIT ? Stop.WAITING : Stop.BLOCKED;
    }
    if (value == Model.INTERPRET || value == Call.REDIRECTED) {
      MethodInfo other = call.redirection;
      return enter(
          strand, value == Model.INTERPRET || other == null ? target : other, arguments, result);
    }
    if (value == Call.RAISED) {
      return slow.raise(strand, call.raised);
    }
    strand.skip(value);
    return null;
  }
}
