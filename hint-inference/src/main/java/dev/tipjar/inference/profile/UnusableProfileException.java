package dev.tipjar.inference.profile;

/** A file cannot serve as a profile. The message reads on from the file's name. */
final class UnusableProfileException extends Exception {
  /** Whether nothing of value is lost by writing over it. */
  final boolean replaceable;

  private UnusableProfileException(String message, boolean replaceable) {
    super(message);
    this.replaceable = replaceable;
  }

  static UnusableProfileException damaged(String message) {
    return new UnusableProfileException(message, true);
  }

  /** Someone else's file, or a later version's. */
  static UnusableProfileException foreign(String message) {
    return new UnusableProfileException(message, false);
  }
}
