package dev.tipjar.inference.speculation.capture;

import dev.tipjar.inference.speculation.decode.ClassInfo;
import dev.tipjar.inference.speculation.decode.ClassTable;
import dev.tipjar.inference.speculation.decode.Code;
import dev.tipjar.inference.speculation.decode.MethodInfo;
import dev.tipjar.inference.speculation.interpreter.Strand;
import dev.tipjar.inference.speculation.natives.Models;
import dev.tipjar.inference.speculation.natives.PendingRead;
import dev.tipjar.inference.speculation.overlay.Heap;
import dev.tipjar.inference.speculation.overlay.Values;
import java.io.FileDescriptor;
import java.lang.ref.Reference;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The frames of a stalled thread that can be resumed, matched to their decoded methods. */
public final class CapturedStack {
  /** A frame at a call, which leads straight to the next frame unless some were left out. */
  private record Frame(StackWalker.StackFrame live, Code code, int pc, boolean calledDirectly) {}

  private final LiveFrames live;
  private final ClassTable classes;

  /** Outermost first. */
  private final List<Frame> frames = new ArrayList<>();

  private @Nullable PendingRead pendingRead;
  private boolean inRead;
  private boolean topCallsDirectly;

  public CapturedStack(
      LiveFrames live,
      List<StackWalker.StackFrame> captured,
      Stall stall,
      ClassTable classes,
      Models models) {
    this.live = live;
    this.classes = classes;
    int cut = -1;
    for (int i = 0; i < captured.size(); i++) {
      cut = captured.get(i).getDeclaringClass() == stall.hook() ? i : cut;
    }
    for (int i = cut + 1; i < captured.size(); i++) {
      MethodInfo method = mayRead(captured.get(i)) ? method(captured.get(i)) : null;
      if (method != null && models.isRead(method)) {
        cut = i;
        inRead = true;
      }
    }
    FileDescriptor descriptor = stall.descriptor();
    if (inRead && descriptor != null) {
      pendingRead = pendingRead(captured, cut, descriptor, stall);
    }
    boolean direct = true;
    for (int i = captured.size() - 1; i > cut; i--) {
      direct = add(captured.get(i), direct, i > 0 ? captured.get(i - 1).getMethodName() : "");
    }
    topCallsDirectly = direct;
  }

  /** Spares reading the class files of the JDK's plumbing. */
  private static boolean mayRead(StackWalker.StackFrame frame) {
    return frame.getDeclaringClass().getClassLoader() == null
        && frame.getMethodName().startsWith("read");
  }

  private @Nullable MethodInfo method(StackWalker.StackFrame frame) {
    ClassInfo owner = classes.of(frame.getDeclaringClass());
    owner.markLinked();
    return owner.declaredMethod(frame.getMethodName(), live.descriptor(frame));
  }

  /** Adds a frame if it can be resumed, and tells whether its call leads straight to the next. */
  private boolean add(StackWalker.StackFrame frame, boolean calledDirectly, String callee) {
    Class<?> owner = frame.getDeclaringClass();
    String name = owner.getName();
    if (name.startsWith("java.lang.invoke.")
        || name.startsWith("jdk.internal.reflect.")
        || owner == Method.class) {
      return false;
    }
    MethodInfo method = method(frame);
    Code code = method == null ? null : method.code();
    if (code == null) {
      return false;
    }
    // The code of a lambda's class is equivalent to the real one, but not the same.
    int pc = owner.isHidden() ? code.callOf(callee) : code.callAt(frame.getByteCodeIndex());
    if (pc < 0) {
      return false;
    }
    frames.add(new Frame(frame, code, pc, calledDirectly));
    code.callSite(pc).stalled = true;
    return code.callSite(pc).name.equals(callee);
  }

  private PendingRead pendingRead(
      List<StackWalker.StackFrame> captured, int cut, FileDescriptor descriptor, Stall stall) {
    String signature = live.descriptor(captured.get(cut));
    Class<?> wanted = signature.startsWith("([B") ? byte[].class : ByteBuffer.class;
    for (int i = cut; i >= 0; i--) {
      @Nullable Object[] locals = live.locals(captured.get(i));
      for (int slot = 0; slot < locals.length; slot++) {
        if (locals[slot] instanceof Reference<?> held && wanted.isInstance(held.get())) {
          // Every method on the way down takes the offset right after the array.
          boolean hasStart = !signature.startsWith("([B)") && slot + 1 < locals.length;
          int start = hasStart ? (int) live.bits(locals[slot + 1]) : 0;
          return new PendingRead(
              descriptor, stall.offset(), stall.length(), signature, held, start);
        }
      }
    }
    return new PendingRead(descriptor, stall.offset(), stall.length(), signature, null, 0);
  }

  public boolean isEmpty() {
    return frames.isEmpty();
  }

  /** Tells whether the thread is inside a read, rather than somewhere before one. */
  public boolean isInRead() {
    return inRead;
  }

  /** Returns the read that the top frame is calling, if it is known. */
  public @Nullable PendingRead pendingRead() {
    return topCallsDirectly ? pendingRead : null;
  }

  /** Builds a strand whose top frame is still at its call. */
  public Strand toStrand(Heap heap) {
    Strand strand = new Strand();
    for (Frame frame : frames) {
      Code code = frame.code();
      if (!strand.enter(code, frame.pc(), frame.calledDirectly())) {
        break;
      }
      copy(live.locals(frame.live()), strand, 0, code.locals, heap);
      copy(live.operands(frame.live()), strand, code.locals, code.ops[frame.pc() + 2], heap);
    }
    return strand;
  }

  private void copy(@Nullable Object[] slots, Strand strand, int first, int end, Heap heap) {
    for (int i = 0; first + i < end; i++) {
      if (i >= slots.length) {
        strand.set(first + i, Values.UNKNOWN);
      } else {
        strand.set(
            first + i,
            live.isPrimitive(slots[i])
                ? live.bits(slots[i])
                : heap.referenceTo(LiveFrames.object(slots[i])));
      }
    }
  }
}
