package dev.tipjar.inference.speculation.host;

/** Ends an attempt that would need more of the application's heap than it may have. */
public final class OutOfRoomException extends RuntimeException {
  public OutOfRoomException() {
    super("speculation has used up its share of the heap", null, false, false);
  }
}
