package dev.tipjar.inference.speculation.interpreter;

/** Why the interpreter handed a strand back. Running the strand again carries on from there. */
public enum Stop {
  /** The bottom frame returned. */
  FINISHED,
  OUT_OF_FUEL,
  /** The strand is at a branch or switch on an unknown value, and must be moved past it. */
  UNKNOWN_BRANCH,
  /** The strand is at a call that needs data which is not there. The call will be repeated. */
  WAITING,
  /** The strand is at a call that would wait for another thread or end the process. */
  BLOCKED,
  /** An exception reached a watched frame, which is still at the instruction that failed. */
  THROWN,
  /** A watched frame is about to make a call. */
  CALLING,
  /** A watched frame jumped backward. */
  LOOPED,
  /** A watched frame returned. */
  RETURNED,
  /** The watched method was entered. */
  ENTERED
}
