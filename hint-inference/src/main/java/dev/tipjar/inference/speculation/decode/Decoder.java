package dev.tipjar.inference.speculation.decode;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Translates the bytecode of one method into {@link Code}. */
final class Decoder {
  private static final int NO_LABEL = -2;
  private static final int DEPTH_UNSEEN = -1;
  private static final int MAX_PASSES = 8;

  /** Void results and the trailing half of a long need somewhere to go. */
  private static final int SPARE_REGISTERS = 2;

  private final ClassFile file;
  private final ClassReader reader;
  private final int start;
  private final int length;
  private final int[] depthAt;
  private final int[] pcAt;
  private final Emitter out;
  private boolean fallsThrough = true;

  /** Set when a backward jump shows that the stack depth assumed at its target was wrong. */
  private boolean misjudged;

  private Decoder(ClassFile file, int offset, int[] depthAt) {
    this.file = file;
    this.reader = file.reader;
    this.start = offset + 8;
    this.length = depthAt.length;
    this.depthAt = depthAt;
    pcAt = new int[length + 1];
    // A pass that misjudged a depth runs below the bottom of the stack and ends with an exception.
    out = new Emitter(reader.readUnsignedShort(offset + 2), reader.readUnsignedShort(offset) + 1);
  }

  /** Decodes the Code attribute at an offset. Returns null for code that it cannot follow. */
  static @Nullable Code decode(MethodInfo method, ClassFile file, int offset) {
    int[] depthAt = new int[file.reader.readInt(offset + 4)];
    Arrays.fill(depthAt, NO_LABEL);
    try {
      for (int pass = 0; pass < MAX_PASSES; pass++) {
        Decoder decoder = new Decoder(file, offset, depthAt);
        if (pass == 0) {
          decoder.findLabels();
        }
        decoder.translate();
        if (!decoder.misjudged) {
          return decoder.finish(method, offset);
        }
      }
      return null;
    } catch (IndexOutOfBoundsException stackDoesNotAddUp) {
      return null;
    }
  }

  private void findLabels() {
    for (int bci = 0; bci < length; bci += Bytecodes.length(reader, start, bci)) {
      int opcode = reader.readByte(start + bci);
      if (opcode == Opcodes.TABLESWITCH || opcode == Opcodes.LOOKUPSWITCH) {
        for (int target : Bytecodes.readSwitch(reader, start, bci).targets) {
          depthAt[target] = DEPTH_UNSEEN;
        }
      } else if (opcode >= Opcodes.IFEQ) {
        int target = Bytecodes.jumpTarget(reader, start, bci);
        if (target >= 0) {
          depthAt[target] = DEPTH_UNSEEN;
        }
      }
    }
    int table = start + length;
    for (int i = 0; i < reader.readUnsignedShort(table); i++) {
      depthAt[reader.readUnsignedShort(table + 6 + 8 * i)] = 1;
    }
  }

  private void translate() {
    for (int bci = 0; bci < length; bci += Bytecodes.length(reader, start, bci)) {
      if (fallsThrough && depthAt[bci] != NO_LABEL) {
        out.flush();
        depthAt[bci] = out.depth;
      } else if (!fallsThrough && depthAt[bci] == NO_LABEL) {
        pcAt[bci] = out.pc;
        continue;
      }
      if (depthAt[bci] != NO_LABEL) {
        depthAt[bci] = Math.max(0, depthAt[bci]);
        out.label(depthAt[bci]);
      }
      pcAt[bci] = out.pc;
      fallsThrough = true;
      instruction(reader.readByte(start + bci), bci);
    }
    pcAt[length] = out.pc;
  }

  private Code finish(MethodInfo method, int offset) {
    int[] ops = Arrays.copyOf(out.ops, out.pc);
    for (int pc = 0; pc < ops.length; pc += Op.WIDTH) {
      int operation = ops[pc] & Op.MASK;
      if (operation == Op.BRANCH || operation == Op.GOTO) {
        ops[pc + 1] = pcAt[ops[pc + 1]];
      } else if (out.operands[pc / Op.WIDTH] instanceof Switch table) {
        for (int i = 0; i < table.targets.length; i++) {
          table.targets[i] = pcAt[table.targets[i]];
        }
      }
    }
    Code.Handler[] handlers = new Code.Handler[reader.readUnsignedShort(start + length)];
    for (int i = 0; i < handlers.length; i++) {
      int at = start + length + 2 + 8 * i;
      ClassRef type = reader.readUnsignedShort(at + 6) == 0 ? null : file.classAt(at + 6);
      handlers[i] = new Code.Handler(address(at), address(at + 2), address(at + 4), type);
    }
    int locals = reader.readUnsignedShort(offset + 2);
    int registers = locals + reader.readUnsignedShort(offset) + SPARE_REGISTERS;
    file.owner.table.charge(24L * ops.length);
    return new Code(method, ops, out.operands, locals, registers, handlers);
  }

  private int address(int offset) {
    return pcAt[reader.readUnsignedShort(offset)];
  }

  private void instruction(int opcode, int bci) {
    int at = start + bci + 1;
    if (opcode <= Bytecodes.LDC2_W) {
      constant(opcode, at);
    } else if (opcode <= Opcodes.SASTORE) {
      transfer(opcode, at);
    } else if (opcode <= Opcodes.SWAP) {
      shuffle(opcode);
    } else if (opcode == Opcodes.IINC) {
      out.increment(reader.readByte(at), (byte) reader.readByte(at + 1));
    } else if (opcode <= Opcodes.DCMPG) {
      arithmetic(opcode);
    } else if (opcode <= Opcodes.RETURN || opcode >= Opcodes.IFNULL) {
      control(opcode, bci);
    } else if (opcode <= Opcodes.PUTFIELD) {
      field(opcode, reader.readUnsignedShort(at));
    } else if (opcode <= Opcodes.INVOKEDYNAMIC) {
      invoke(new CallSite(opcode, file, reader.readUnsignedShort(at), bci));
    } else if (opcode == Bytecodes.WIDE) {
      wide(reader.readByte(at), reader.readUnsignedShort(at + 1), at + 3);
    } else {
      object(opcode, at);
    }
  }

  private void constant(int opcode, int at) {
    if (opcode == Opcodes.NOP) {
      return;
    }
    if (opcode == Opcodes.ACONST_NULL) {
      out.constant(0, 1);
    } else if (opcode <= Opcodes.ICONST_5) {
      out.constant(opcode - Opcodes.ICONST_0, 1);
    } else if (opcode <= Opcodes.LCONST_1) {
      out.constant(opcode - Opcodes.LCONST_0, 2);
    } else if (opcode <= Opcodes.FCONST_2) {
      out.constant(Float.floatToRawIntBits((float) (opcode - Opcodes.FCONST_0)), 1);
    } else if (opcode <= Opcodes.DCONST_1) {
      out.constant(Double.doubleToRawLongBits(opcode - Opcodes.DCONST_0), 2);
    } else if (opcode <= Opcodes.SIPUSH) {
      out.constant(opcode == Opcodes.BIPUSH ? (byte) reader.readByte(at) : reader.readShort(at), 1);
    } else {
      int index = opcode == Opcodes.LDC ? reader.readByte(at) : reader.readUnsignedShort(at);
      pooled(file.constant(index), opcode == Bytecodes.LDC2_W ? 2 : 1);
    }
  }

  private void pooled(Object constant, int slots) {
    if (constant instanceof Float number) {
      out.constant(Float.floatToRawIntBits(number), slots);
    } else if (constant instanceof Double number) {
      out.constant(Double.doubleToRawLongBits(number), slots);
    } else if (constant instanceof Number number) {
      out.constant(number.longValue(), slots);
    } else if (constant instanceof Type type && type.getSort() != Type.METHOD) {
      out.emit(Op.LOAD_CONSTANT, out.push(1), 0, 0, file.owner.reference(type.getInternalName()));
    } else {
      out.emit(Op.LOAD_CONSTANT, out.push(slots), 0, 0, constant);
    }
  }

  /** Loads and stores of locals and array elements. */
  private void transfer(int opcode, int at) {
    if (opcode <= Opcodes.ALOAD) {
      out.load(reader.readByte(at), Bytecodes.slots(opcode - Opcodes.ILOAD));
    } else if (opcode < Opcodes.IALOAD) {
      int form = opcode - Bytecodes.ILOAD_0;
      out.load(form & 3, Bytecodes.slots(form >> 2));
    } else if (opcode <= Opcodes.SALOAD) {
      int index = out.pop(1);
      int array = out.pop(1);
      out.emit(Op.ARRAY_LOAD, out.push(Bytecodes.slots(opcode - Opcodes.IALOAD)), array, index);
    } else if (opcode <= Opcodes.ASTORE) {
      out.store(reader.readByte(at), Bytecodes.slots(opcode - Opcodes.ISTORE));
    } else if (opcode < Opcodes.IASTORE) {
      int form = opcode - Bytecodes.ISTORE_0;
      out.store(form & 3, Bytecodes.slots(form >> 2));
    } else {
      int value = out.pop(Bytecodes.slots(opcode - Opcodes.IASTORE));
      int index = out.pop(1);
      out.emit(Op.ARRAY_STORE, value, out.pop(1), index);
    }
  }

  private void wide(int opcode, int local, int at) {
    if (opcode == Opcodes.IINC) {
      out.increment(local, reader.readShort(at));
    } else if (opcode == Opcodes.RET) {
      out.flush();
      leave(Op.RET, local);
    } else if (opcode <= Opcodes.ALOAD) {
      out.load(local, Bytecodes.slots(opcode - Opcodes.ILOAD));
    } else {
      out.store(local, Bytecodes.slots(opcode - Opcodes.ISTORE));
    }
  }

  private void shuffle(int opcode) {
    if (opcode <= Opcodes.POP2) {
      out.pop(opcode - Opcodes.POP + 1);
    } else if (opcode == Opcodes.SWAP) {
      out.duplicate(1, 1);
      out.pop(1);
    } else {
      out.duplicate(1 + (opcode - Opcodes.DUP) / 3, (opcode - Opcodes.DUP) % 3);
    }
  }

  private void arithmetic(int opcode) {
    // Up to lxor, opcodes alternate between one-slot and two-slot types.
    int left = 1 + (opcode & 1);
    int right = left;
    int result = left;
    if (opcode >= Opcodes.LCMP) {
      left = opcode == Opcodes.FCMPL || opcode == Opcodes.FCMPG ? 1 : 2;
      right = left;
      result = 1;
    } else if (opcode >= Opcodes.I2L) {
      left = Bytecodes.conversionOperandSlots(opcode);
      right = 0;
      result = Bytecodes.conversionResultSlots(opcode);
    } else if (opcode >= Opcodes.INEG && opcode <= Opcodes.LUSHR) {
      right = opcode <= Opcodes.DNEG ? 0 : 1;
    }
    int second = right == 0 ? -1 : out.pop(right);
    int first = out.pop(left);
    boolean divides =
        opcode == Opcodes.IDIV
            || opcode == Opcodes.LDIV
            || opcode == Opcodes.IREM
            || opcode == Opcodes.LREM;
    int operation = (divides ? Op.DIVIDE : Op.COMPUTE) | (opcode << Op.OPCODE_SHIFT);
    out.emit(operation, out.push(result), first, second < 0 ? first : second);
  }

  private void control(int opcode, int bci) {
    int target = Bytecodes.jumpTarget(reader, start, bci);
    if (opcode == Opcodes.GOTO || opcode == Bytecodes.GOTO_W) {
      jump(Op.GOTO, target, 0, 0);
      fallsThrough = false;
    } else if (opcode == Opcodes.JSR || opcode == Bytecodes.JSR_W) {
      out.flush();
      out.constant(out.pc + 2L * Op.WIDTH, 1);
      jump(Op.GOTO, target, 0, 0);
      out.label(out.depth - 1);
    } else if (target >= 0) {
      int second = out.pop(1);
      int first = opcode >= Opcodes.IF_ICMPEQ && opcode <= Opcodes.IF_ACMPNE ? out.pop(1) : second;
      jump(Op.BRANCH | (opcode << Op.OPCODE_SHIFT), target, first, second);
    } else if (opcode == Opcodes.RET) {
      wide(opcode, reader.readByte(start + bci + 1), 0);
    } else if (opcode <= Opcodes.LOOKUPSWITCH) {
      int key = out.pop(1);
      out.flush();
      Switch table = Bytecodes.readSwitch(reader, start, bci);
      for (int next : table.targets) {
        reach(next);
      }
      out.emit(Op.SWITCH, 0, key, 0, table);
      fallsThrough = false;
    } else {
      leave(
          Op.RETURN,
          opcode == Opcodes.RETURN ? 0 : out.pop(Bytecodes.slots(opcode - Opcodes.IRETURN)));
    }
  }

  private void jump(int operation, int target, int first, int second) {
    out.flush();
    reach(target);
    out.emit(operation, target, first, second);
  }

  private void reach(int target) {
    misjudged |= depthAt[target] >= 0 && depthAt[target] != out.depth;
    depthAt[target] = out.depth;
  }

  private void leave(int operation, int register) {
    out.emit(operation, 0, register, 0);
    fallsThrough = false;
  }

  private void field(int opcode, int index) {
    FieldRef field = new FieldRef(file.memberOwner(index), file.memberName(index));
    int slots = Descriptors.slots(file.memberDescriptor(index).charAt(0));
    if (opcode == Opcodes.GETSTATIC) {
      out.emit(Op.GET_STATIC, out.push(slots), 0, 0, field);
    } else if (opcode == Opcodes.PUTSTATIC) {
      out.emit(Op.PUT_STATIC, out.pop(slots), 0, 0, field);
    } else if (opcode == Opcodes.GETFIELD) {
      int object = out.pop(1);
      out.emit(Op.GET_FIELD, out.push(slots), object, -1, field);
    } else {
      int value = out.pop(slots);
      out.emit(Op.PUT_FIELD, value, out.pop(1), -1, field);
    }
  }

  private void invoke(CallSite site) {
    out.flush();
    String kinds = Descriptors.parameterKinds(site.descriptor(), site.hasReceiver);
    for (int i = 0; i < kinds.length(); i++) {
      out.pop(Descriptors.slots(kinds.charAt(i)));
    }
    int arguments = out.top();
    int result = out.push(Descriptors.slots(Descriptors.returnKind(site.descriptor())));
    out.emit(Op.INVOKE, result, arguments, 0, site);
  }

  private void object(int opcode, int at) {
    switch (opcode) {
      case Opcodes.NEW -> out.emit(Op.NEW, out.push(1), 0, 0, file.classAt(at));
      case Opcodes.NEWARRAY ->
          newArray("[" + "ZCFDBSIJ".charAt(reader.readByte(at) - Opcodes.T_BOOLEAN), 1);
      case Opcodes.ANEWARRAY ->
          newArray("[" + Type.getObjectType(file.classAt(at).name).getDescriptor(), 1);
      case Opcodes.MULTIANEWARRAY -> newArray(file.classAt(at).name, reader.readByte(at + 2));
      case Opcodes.ATHROW -> leave(Op.THROW, out.pop(1));
      case Opcodes.ARRAYLENGTH -> {
        int array = out.pop(1);
        out.emit(Op.ARRAY_LENGTH, out.push(1), array, 0);
      }
      case Opcodes.INSTANCEOF -> {
        int object = out.pop(1);
        out.emit(Op.INSTANCE_OF, out.push(1), object, 0, file.classAt(at));
      }
      case Opcodes.CHECKCAST -> {
        out.duplicate(1, 0);
        out.emit(Op.CHECK_CAST, 0, out.pop(1), 0, file.classAt(at));
      }
      default -> out.pop(1); // monitorenter and monitorexit: speculation takes no monitor.
    }
  }

  private void newArray(String descriptor, int dimensions) {
    out.flush();
    out.pop(dimensions);
    int first = out.top();
    out.emit(Op.NEW_ARRAY, out.push(1), first, dimensions, file.owner.reference(descriptor));
  }
}
