package dev.tipjar.inference.speculation.interpreter;

import dev.tipjar.inference.speculation.decode.ClassInfo;
import dev.tipjar.inference.speculation.decode.ClassRef;
import dev.tipjar.inference.speculation.decode.Code;
import dev.tipjar.inference.speculation.decode.FieldInfo;
import dev.tipjar.inference.speculation.decode.FieldRef;
import dev.tipjar.inference.speculation.decode.Op;
import dev.tipjar.inference.speculation.decode.Switch;
import dev.tipjar.inference.speculation.overlay.Heap;
import dev.tipjar.inference.speculation.overlay.Shadow;
import dev.tipjar.inference.speculation.overlay.Values;
import org.jspecify.annotations.Nullable;

/** The rarer instructions, linking, exceptions, and the cases that the main loop leaves out. */
final class SlowPaths {
  private final Heap heap;

  SlowPaths(Heap heap) {
    this.heap = heap;
  }

  @Nullable Stop execute(Strand strand, Code code, int pc) {
    return switch (code.operation(pc)) {
      case Op.GET_STATIC, Op.PUT_STATIC -> staticField(strand, code, pc);
      case Op.CHECK_CAST, Op.INSTANCE_OF -> typeTest(strand, code, pc);
      case Op.GET_FIELD, Op.PUT_FIELD -> linkField(strand, code, pc);
      case Op.ARRAY_LOAD, Op.ARRAY_STORE -> element(strand, code, pc);
      case Op.DIVIDE -> divide(strand, code.ops[pc] >> Op.OPCODE_SHIFT);
      case Op.LOAD_CONSTANT -> done(strand, constant(code.operand(pc)));
      case Op.NEW -> newInstance(strand, (ClassRef) code.operand(pc));
      case Op.NEW_ARRAY -> newArray(strand, code, pc);
      case Op.THROW -> unwind(strand, register(strand, 2));
      case Op.SWITCH, Op.RET -> computedJump(strand, code, pc);
      default -> Stop.UNKNOWN_BRANCH;
    };
  }

  /** Returns the content of the register that field 1, 2 or 3 of the current instruction names. */
  private static long register(Strand strand, int field) {
    int depth = strand.depth;
    return strand
        .registers[strand.bases[depth] + strand.codes[depth].ops[strand.pcs[depth] + field]];
  }

  private static @Nullable Stop done(Strand strand, long value) {
    strand.skip(value);
    return null;
  }

  private @Nullable Stop staticField(Strand strand, Code code, int pc) {
    FieldInfo field = ((FieldRef) code.operand(pc)).resolve();
    if (field == null) {
      return done(strand, Values.UNKNOWN);
    }
    Shadow statics = heap.staticsOf(field.owner);
    if (code.operation(pc) == Op.GET_STATIC) {
      return done(strand, heap.get(statics, field.slot));
    }
    heap.put(statics, field.slot, register(strand, 1));
    return done(strand, Values.UNKNOWN);
  }

  private @Nullable Stop linkField(Strand strand, Code code, int pc) {
    long reference = register(strand, 2);
    FieldInfo field = heap.at(reference) == null ? null : ((FieldRef) code.operand(pc)).resolve();
    if (field == null) {
      return done(strand, Values.UNKNOWN);
    }
    code.ops[pc + 3] = field.slot;
    return null;
  }

  private @Nullable Stop typeTest(Strand strand, Code code, int pc) {
    long reference = register(strand, 2);
    Shadow object = heap.at(reference);
    if (object == null) {
      return done(strand, reference == Values.UNKNOWN ? reference : 0);
    }
    boolean accepted = ((ClassRef) code.operand(pc)).accepts(object.type);
    return accepted || code.operation(pc) == Op.INSTANCE_OF
        ? done(strand, Values.of(accepted))
        : raise(strand, ClassCastException.class);
  }

  private @Nullable Stop element(Strand strand, Code code, int pc) {
    Shadow array = heap.at(register(strand, 2));
    long index = register(strand, 3);
    if (array == null || index == Values.UNKNOWN) {
      return done(strand, Values.UNKNOWN);
    }
    if (!array.holds(index) || code.operation(pc) == Op.ARRAY_LOAD) {
      return raise(strand, ArrayIndexOutOfBoundsException.class);
    }
    long value = register(strand, 1);
    Shadow stored = heap.at(value);
    ClassInfo component = array.type.component;
    if (stored != null && component != null && !stored.type.isSubtypeOf(component)) {
      return raise(strand, ArrayStoreException.class);
    }
    heap.elements.set(array, (int) index, value);
    return done(strand, Values.UNKNOWN);
  }

  private @Nullable Stop divide(Strand strand, int opcode) {
    long x = register(strand, 2);
    long y = register(strand, 3);
    if (x == Values.UNKNOWN || y == Values.UNKNOWN) {
      return done(strand, Values.UNKNOWN);
    }
    return Arithmetic.isZeroDivisor(opcode, y)
        ? raise(strand, ArithmeticException.class)
        : done(strand, Arithmetic.divide(opcode, x, y));
  }

  private long constant(Object operand) {
    if (operand instanceof String text) {
      return heap.interned(text);
    }
    return operand instanceof ClassRef name ? heap.mirrorOf(name.resolve()) : Values.UNKNOWN;
  }

  private @Nullable Stop newInstance(Strand strand, ClassRef name) {
    ClassInfo type = name.resolve();
    return done(strand, type == null ? Values.UNKNOWN : heap.newInstance(type));
  }

  private @Nullable Stop newArray(Strand strand, Code code, int pc) {
    int first = strand.bases[strand.depth] + code.ops[pc + 2];
    int end = first + code.ops[pc + 3];
    for (int i = first; i < end; i++) {
      if (strand.registers[i] == Values.UNKNOWN) {
        return done(strand, Values.UNKNOWN);
      }
      if ((int) strand.registers[i] < 0) {
        return raise(strand, NegativeArraySizeException.class);
      }
    }
    return done(
        strand, allocate(((ClassRef) code.operand(pc)).resolve(), strand.registers, first, end));
  }

  private long allocate(@Nullable ClassInfo type, long[] lengths, int first, int end) {
    long reference = type == null ? Values.UNKNOWN : heap.newArray(type, (int) lengths[first]);
    Shadow array = heap.at(reference);
    for (int i = 0; array != null && first + 1 < end && i < array.length; i++) {
      heap.elements.set(array, i, allocate(array.type.component, lengths, first + 1, end));
    }
    return reference;
  }

  private static @Nullable Stop computedJump(Strand strand, Code code, int pc) {
    long key = register(strand, 2);
    if (key == Values.UNKNOWN) {
      return Stop.UNKNOWN_BRANCH;
    }
    return strand.jump(
        code.operation(pc) == Op.RET ? (int) key : ((Switch) code.operand(pc)).target((int) key));
  }

  /** Throws one of the JVM's own exceptions, without a message. */
  @Nullable Stop raise(Strand strand, Class<? extends Throwable> type) {
    return unwind(strand, heap.newInstance(heap.classes.of(type)));
  }

  private @Nullable Stop unwind(Strand strand, long reference) {
    Shadow exception = heap.at(reference);
    for (; strand.depth > strand.watchDepth; strand.depth--) {
      int depth = strand.depth;
      Code code = strand.codes[depth];
      int handler = exception == null ? -1 : code.handler(strand.pcs[depth], exception.type);
      if (handler >= 0) {
        strand.pcs[depth] = handler;
        strand.set(code.locals, reference);
        return null;
      }
    }
    strand.outcome = reference;
    return Stop.THROWN;
  }
}
