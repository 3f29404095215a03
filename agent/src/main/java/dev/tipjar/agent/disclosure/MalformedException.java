package dev.tipjar.agent.disclosure;

/** An annotation does not fit its method. The message gives the cause, for the programmer. */
final class MalformedException extends Exception {

  MalformedException(String cause) {
    // No stack trace: a method may be given an unsuitable value on every call.
    super(cause, null, false, false);
  }

  String reason() {
    return String.valueOf(getMessage());
  }
}
