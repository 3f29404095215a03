package dev.tipjar.inference.speculation.interpreter;

import dev.tipjar.inference.speculation.overlay.Values;

/** Stands in for a method of the JDK. A model may change the overlay and nothing else. */
public interface Model {
  /** Result that stops the strand with {@link Stop#WAITING}. */
  long WAIT = Values.UNKNOWN + 1;

  /** Result that stops the strand with {@link Stop#BLOCKED}. */
  long BLOCK = Values.UNKNOWN + 2;

  /** Result that has the method's own bytecode run after all. */
  long INTERPRET = Values.UNKNOWN + 3;

  /** Returns the call's result, one of the constants above, or what a method of the call says. */
  long invoke(Call call);
}
