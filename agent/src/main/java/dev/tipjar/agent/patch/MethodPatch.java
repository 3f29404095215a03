package dev.tipjar.agent.patch;

import dev.tipjar.agent.bridge.Bridge;
import dev.tipjar.agent.patch.Hook.Place;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Writes hooks into one method. A hooked call becomes, in line so that stack traces stay the same:
 *
 * <pre>{@code
 * long token = hooks.before(...);
 * if (token >= 0) {
 *   result = token;
 * } else {
 *   result = original(...);
 *   hooks.after(...);
 * }
 * }</pre>
 */
final class MethodPatch extends MethodVisitor {
  private static final String BRIDGE = Type.getInternalName(Bridge.class);
  private static final Map<String, Method> BRIDGE_METHODS = new HashMap<>();

  static {
    for (Method method : Bridge.class.getDeclaredMethods()) {
      BRIDGE_METHODS.put(method.getName(), method);
    }
  }

  private final ClassPatch patch;
  private final String name;
  private final Type[] parameters;
  private final int firstParameter;
  private int nextLocal;

  // The call being hooked. Each gets fresh locals, so frames never have to merge their types.
  private Type[] arguments = new Type[0];
  private int firstArgument;
  private Type result = Type.VOID_TYPE;
  private int resultLocal;
  private int tokenLocal;

  private record Handler(Label start, Label end, Label code, @Nullable String type) {}

  /** The method's own, which must come after those that are added inside them. */
  private final List<Handler> handlers = new ArrayList<>();

  MethodPatch(
      MethodVisitor next,
      ClassPatch patch,
      int access,
      String name,
      String descriptor,
      int locals) {
    super(Opcodes.ASM9, next);
    this.patch = patch;
    this.name = name;
    parameters = Type.getArgumentTypes(descriptor);
    firstParameter = (access & Opcodes.ACC_STATIC) == 0 ? 1 : 0;
    nextLocal = locals;
  }

  /** Writes a body that returns the bridge's {@code long}. */
  void writeBody(Hook hook) {
    super.visitCode();
    callFirst(hook);
    super.visitInsn(Opcodes.LRETURN);
    super.visitMaxs(0, 0);
  }

  @Override
  public void visitCode() {
    super.visitCode();
    Hook hook = patch.find(Place.ENTRY, name);
    if (hook != null) {
      callFirst(hook);
    }
  }

  @Override
  public void visitMethodInsn(
      int opcode, String callee, String called, String descriptor, boolean isInterface) {
    Hook hook = patch.hookAtCall(callee, called, descriptor);
    if (hook == null) {
      super.visitMethodInsn(opcode, callee, called, descriptor, isInterface);
      return;
    }
    boolean hasReceiver = opcode != Opcodes.INVOKESTATIC;
    spill(descriptor);
    Label answered = new Label();
    boolean mayAnswer = callFirst(hook);
    if (mayAnswer) {
      super.visitVarInsn(Opcodes.LSTORE, tokenLocal);
      mayAnswer = result.getSort() < Type.ARRAY;
    }
    if (mayAnswer) {
      super.visitVarInsn(Opcodes.LLOAD, tokenLocal);
      super.visitInsn(Opcodes.LCONST_0);
      super.visitInsn(Opcodes.LCMP);
      super.visitJumpInsn(Opcodes.IFGE, answered);
    }
    for (int i = 0; i < arguments.length; i++) {
      load(arguments, firstArgument, i);
    }
    super.visitMethodInsn(opcode, callee, called, descriptor, isInterface);
    if (hook.after() != null) {
      if (result.getSize() > 0) {
        super.visitInsn(result.getSize() == 2 ? Opcodes.DUP2 : Opcodes.DUP);
        super.visitVarInsn(result.getOpcode(Opcodes.ISTORE), resultLocal);
      }
      if (HookTable.movesStream(callee, called)) {
        callAfterMove(hook.after());
      } else {
        callBridge(hook.after());
      }
    }
    if (mayAnswer) {
      answer(answered, hasReceiver);
    }
  }

  @Override
  public void visitTryCatchBlock(Label start, Label end, Label code, @Nullable String type) {
    handlers.add(new Handler(start, end, code, type));
  }

  @Override
  public void visitMaxs(int stack, int locals) {
    for (Handler handler : handlers) {
      super.visitTryCatchBlock(handler.start, handler.end, handler.code, handler.type);
    }
    super.visitMaxs(stack, locals);
  }

  /**
   * The native has moved the position, so its result must reach the program even if the hook's own
   * frame does not fit on the stack. That result is all that is on the operand stack here.
   */
  private void callAfterMove(String call) {
    Label start = new Label();
    Label end = new Label();
    Label overflowed = new Label();
    Label done = new Label();
    super.visitTryCatchBlock(start, end, overflowed, "java/lang/StackOverflowError");
    if (result.getSize() > 0) {
      super.visitInsn(result.getSize() == 2 ? Opcodes.POP2 : Opcodes.POP);
    }
    super.visitLabel(start);
    callBridge(call);
    super.visitLabel(end);
    super.visitJumpInsn(Opcodes.GOTO, done);
    super.visitLabel(overflowed);
    super.visitInsn(Opcodes.POP);
    super.visitLabel(done);
    if (result.getSize() > 0) {
      super.visitVarInsn(result.getOpcode(Opcodes.ILOAD), resultLocal);
    } else {
      super.visitInsn(Opcodes.NOP);
    }
  }

  /** Moves the call's arguments to locals, and leaves its receiver on the stack. */
  private void spill(String descriptor) {
    arguments = Type.getArgumentTypes(descriptor);
    result = Type.getReturnType(descriptor);
    firstArgument = nextLocal;
    tokenLocal = local(arguments, firstArgument, arguments.length);
    resultLocal = tokenLocal + 2;
    nextLocal = resultLocal + 2;
    for (int i = arguments.length - 1; i >= 0; i--) {
      super.visitVarInsn(
          arguments[i].getOpcode(Opcodes.ISTORE), local(arguments, firstArgument, i));
    }
  }

  private void answer(Label answered, boolean hasReceiver) {
    Label done = new Label();
    super.visitJumpInsn(Opcodes.GOTO, done);
    super.visitLabel(answered);
    if (hasReceiver) {
      super.visitInsn(Opcodes.POP);
    }
    if (result.getSize() > 0) {
      super.visitVarInsn(Opcodes.LLOAD, tokenLocal);
    }
    if (result.getSize() == 1) {
      super.visitInsn(Opcodes.L2I);
    }
    super.visitLabel(done);
    // The original code may have a frame of its own here, and two cannot share an offset.
    super.visitInsn(Opcodes.NOP);
  }

  /** Returns whether a {@code long} is left on the stack. */
  private boolean callFirst(Hook hook) {
    patch.matched.add(hook);
    return hook.before() != null && callBridge(hook.before());
  }

  /** Checks every type, since the JVM does not verify the JDK's classes. */
  private boolean callBridge(String call) {
    String[] words = call.split(" ", -1);
    Method method = BRIDGE_METHODS.get(words[0]);
    if (method == null || method.getParameterCount() != words.length - 1) {
      throw new IllegalStateException("the bridge has no " + call);
    }
    Type[] expected = Type.getArgumentTypes(method);
    super.visitFieldInsn(Opcodes.GETSTATIC, BRIDGE, "hooks", "L" + BRIDGE + ";");
    for (int i = 0; i < expected.length; i++) {
      Type given = push(words[i + 1]);
      boolean anyObject = method.getParameterTypes()[i] == Object.class;
      if (given == Type.INT_TYPE && expected[i] == Type.LONG_TYPE) {
        super.visitInsn(Opcodes.I2L);
      } else if (anyObject ? given.getSort() < Type.ARRAY : !given.equals(expected[i])) {
        throw new IllegalStateException(patch.owner + "." + name + " does not fit " + call);
      }
    }
    super.visitMethodInsn(
        Opcodes.INVOKEVIRTUAL, BRIDGE, words[0], Type.getMethodDescriptor(method), false);
    return method.getReturnType() == long.class;
  }

  private Type push(String word) {
    if (word.equals("token")) {
      super.visitVarInsn(Opcodes.LLOAD, tokenLocal);
      return Type.LONG_TYPE;
    } else if (word.equals("result")) {
      super.visitVarInsn(result.getOpcode(Opcodes.ILOAD), resultLocal);
      return result;
    } else if (word.charAt(0) == '$') {
      return load(parameters, firstParameter, Integer.parseInt(word.substring(1)));
    } else if (Character.isLetter(word.charAt(0))) {
      super.visitVarInsn(Opcodes.ALOAD, 0);
      String type = word.startsWith("fd") ? "Ljava/io/FileDescriptor;" : "Ljava/lang/String;";
      return word.equals("this") ? Type.getObjectType(patch.owner) : field(patch.owner, word, type);
    }
    int dot = word.indexOf('.');
    int index = Integer.parseInt(dot < 0 ? word : word.substring(0, dot));
    Type type = load(arguments, firstArgument, index < 0 ? arguments.length + index : index);
    return dot < 0 ? type : field(type.getInternalName(), word.substring(dot + 1), "Z");
  }

  private Type field(String owner, String field, String descriptor) {
    super.visitFieldInsn(Opcodes.GETFIELD, owner, field, descriptor);
    return Type.getType(descriptor);
  }

  private Type load(Type[] types, int first, int index) {
    super.visitVarInsn(types[index].getOpcode(Opcodes.ILOAD), local(types, first, index));
    return types[index];
  }

  private static int local(Type[] types, int first, int index) {
    int local = first;
    for (int i = 0; i < index; i++) {
      local += types[i].getSize();
    }
    return local;
  }
}
