package dev.tipjar.inference.speculation.capture;

import dev.tipjar.inference.speculation.decode.JdkAccess;
import java.lang.ref.SoftReference;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/**
 * The JDK's {@code LiveStackFrame}, which gives locals and operand stacks but is not public. Any
 * thread may capture its own stack.
 */
public final class LiveFrames {
  private static final Unsafe UNSAFE = Unsafe.getUnsafe();
  private static final int MAX_FRAMES = 192;

  private final StackWalker walker;
  private final Class<?> primitiveSlot;
  private final long localsOffset;
  private final long operandsOffset;
  private final long monitorsOffset;
  private final long slotValueOffset;
  private final long descriptorOffset;

  /**
   * Connects to the JDK and tries it out on the calling thread.
   *
   * @throws ReflectiveOperationException if this JVM gives no live frames
   */
  public LiveFrames() throws ReflectiveOperationException {
    Class<?> info = Class.forName("java.lang.LiveStackFrameInfo");
    primitiveSlot = Class.forName("java.lang.LiveStackFrameInfo$PrimitiveSlot64");
    localsOffset = offset(info, "locals", Object[].class);
    operandsOffset = offset(info, "operands", Object[].class);
    monitorsOffset = offset(info, "monitors", Object[].class);
    slotValueOffset = offset(primitiveSlot, "value", long.class);
    descriptorOffset = descriptorOffset(Class.forName("java.lang.StackFrameInfo"));
    Set<StackWalker.Option> options =
        Set.of(StackWalker.Option.RETAIN_CLASS_REFERENCE, StackWalker.Option.SHOW_HIDDEN_FRAMES);
    walker =
        (StackWalker)
            JdkAccess.method(Class.forName("java.lang.LiveStackFrame"), "getStackWalker", Set.class)
                .invoke(null, options);
    if (!showsLocals(0x1234_5678_9ABC_DEF0L)) {
      throw new NoSuchFieldException("live frames do not show their locals");
    }
  }

  private static long offset(Class<?> owner, String name, Class<?> type)
      throws NoSuchFieldException {
    Field field = owner.getDeclaredField(name);
    if (field.getType() != type) {
      throw new NoSuchFieldException(field + " is not of " + type);
    }
    return UNSAFE.objectFieldOffset(field);
  }

  private static long descriptorOffset(Class<?> frameInfo) {
    try {
      return offset(frameInfo, "type", Object.class);
    } catch (NoSuchFieldException olderJdk) {
      return -1;
    }
  }

  private boolean showsLocals(long marker) {
    for (StackWalker.StackFrame frame : walker.walk(new Collector())) {
      if (frame.getMethodName().equals("showsLocals")) {
        Object[] locals = locals(frame);
        return locals.length > 2
            && locals[0] == this
            && isPrimitive(locals[2])
            && bits(locals[2]) == marker;
      }
    }
    return false;
  }

  /**
   * Returns the calling thread's frames, innermost first, as far as they are worth having. They
   * hold its objects softly, since the thread may drop them long before the frames are done with.
   */
  public List<StackWalker.StackFrame> capture() {
    List<StackWalker.StackFrame> frames = walker.walk(new Collector());
    for (StackWalker.StackFrame frame : frames) {
      soften(locals(frame));
      soften(operands(frame));
      UNSAFE.putReference(frame, monitorsOffset, null);
    }
    return frames;
  }

  private void soften(@Nullable Object[] slots) {
    for (int i = 0; i < slots.length; i++) {
      if (slots[i] != null && !isPrimitive(slots[i])) {
        slots[i] = new SoftReference<>(slots[i]);
      }
    }
  }

  /** Returns the object in a captured slot, or null if there is none, or none any more. */
  static @Nullable Object object(@Nullable Object slot) {
    return slot instanceof SoftReference<?> held ? held.get() : null;
  }

  /** Newer JDKs load the parameter classes to give a descriptor, but keep the plain string too. */
  String descriptor(StackWalker.StackFrame frame) {
    boolean expanded = descriptorOffset >= 0 && !frame.getMethodName().isEmpty();
    return expanded && UNSAFE.getReference(frame, descriptorOffset) instanceof String text
        ? text
        : frame.getDescriptor();
  }

  @Nullable Object[] locals(StackWalker.StackFrame frame) {
    return (Object[]) UNSAFE.getReference(frame, localsOffset);
  }

  @Nullable Object[] operands(StackWalker.StackFrame frame) {
    return (Object[]) UNSAFE.getReference(frame, operandsOffset);
  }

  boolean isPrimitive(@Nullable Object slot) {
    return slot != null && slot.getClass() == primitiveSlot;
  }

  long bits(@Nullable Object slot) {
    return isPrimitive(slot) ? UNSAFE.getLong(slot, slotValueOffset) : 0;
  }

  /** Not a lambda or a stream pipeline, whose first use would delay the first hint. */
  private static final class Collector
      implements Function<Stream<StackWalker.StackFrame>, List<StackWalker.StackFrame>>,
          Consumer<StackWalker.StackFrame> {
    private final List<StackWalker.StackFrame> frames = new ArrayList<>();

    @Override
    public List<StackWalker.StackFrame> apply(Stream<StackWalker.StackFrame> stream) {
      java.util.Spliterator<StackWalker.StackFrame> source = stream.spliterator();
      boolean more = true;
      while (more && frames.size() < MAX_FRAMES) {
        more = source.tryAdvance(this);
      }
      return frames;
    }

    @Override
    public void accept(StackWalker.StackFrame frame) {
      frames.add(frame);
    }
  }
}
