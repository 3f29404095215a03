package dev.tipjar.inference.speculation.interpreter;

import dev.tipjar.inference.speculation.decode.MethodInfo;
import dev.tipjar.inference.speculation.overlay.Heap;
import dev.tipjar.inference.speculation.overlay.Shadow;
import dev.tipjar.inference.speculation.overlay.Values;
import org.jspecify.annotations.Nullable;

/** A call as its model sees it. Arguments are counted from 0, starting with any receiver. */
public final class Call {
  static final long RAISED = Values.UNKNOWN + 4;
  static final long REDIRECTED = Values.UNKNOWN + 5;

  /** About how many array elements a model handles in the time of one instruction. */
  private static final int ELEMENTS_PER_INSTRUCTION = 8;

  public final Heap heap;
  long[] registers = new long[0];
  int[] arguments = new int[0];
  int base;
  int cost;
  Class<? extends Throwable> raised = Throwable.class;
  @Nullable MethodInfo redirection;

  Call(Heap heap) {
    this.heap = heap;
  }

  public int argumentCount() {
    return arguments.length;
  }

  public long value(int argument) {
    return registers[base + arguments[argument]];
  }

  public int intValue(int argument) {
    return (int) value(argument);
  }

  /** Returns the object that an argument refers to, or null if it is null or unknown. */
  public @Nullable Shadow object(int argument) {
    return heap.at(value(argument));
  }

  /** Returns the real object that an argument refers to, if there is one. */
  public @Nullable Object real(int argument) {
    Shadow object = object(argument);
    return object == null ? null : object.real();
  }

  public boolean hasUnknownArgument() {
    for (int argument : arguments) {
      if (registers[base + argument] == Values.UNKNOWN) {
        return true;
      }
    }
    return false;
  }

  /** Burns the fuel for handling this many array elements. */
  public void charge(int elements) {
    cost += elements / ELEMENTS_PER_INSTRUCTION;
  }

  /** Returns the result that makes the call throw. */
  public long raise(Class<? extends Throwable> exception) {
    raised = exception;
    return RAISED;
  }

  /** Returns the result that runs another method on the same arguments. */
  public long redirect(MethodInfo target) {
    redirection = target;
    return REDIRECTED;
  }
}
