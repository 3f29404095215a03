package dev.tipjar.agent.intercept;

/**
 * What a hook tells itself across a native call, packed into a negative {@code long} so that no
 * read allocates: what to do afterwards, and when the call began.
 */
public final class Token {
  /** Nothing is to be done, unless a flag is added. */
  public static final long PLAIN = Long.MIN_VALUE;

  /** The position was entered, and must be left. */
  static final long ENTERED = 1;

  /** The token holds a start time. */
  static final long TIMED = 2;

  /** The handle's {@link ActiveReads} wants to hear the result. */
  static final long REPORTED = 4;

  private static final int NOTE_SHIFT = 3;
  private static final int TIME_SHIFT = 5;
  private static final long TIME_MASK = (1L << 56) - 1;

  private Token() {}

  /** A token for a read that the engine wants reported, with a note from 0 to 3 of its own. */
  public static long reported(int note) {
    return timed() | REPORTED | (long) note << NOTE_SHIFT;
  }

  /** The note given to {@link #reported}. */
  public static int note(long token) {
    return (int) (token >> NOTE_SHIFT) & 3;
  }

  /** The time since a timed token was made. */
  public static long elapsedNanos(long token, long now) {
    return (now - (token >> TIME_SHIFT)) & TIME_MASK;
  }

  static long timed() {
    return PLAIN | TIMED | (System.nanoTime() & TIME_MASK) << TIME_SHIFT;
  }
}
