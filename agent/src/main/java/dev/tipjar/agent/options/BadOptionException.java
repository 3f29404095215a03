package dev.tipjar.agent.options;

/** An option that cannot be used. The message is one line for the user. */
public final class BadOptionException extends IllegalArgumentException {
  /** Creates one with the given line. */
  public BadOptionException(String message) {
    super(message.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", " "));
  }
}
