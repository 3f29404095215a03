package dev.tipjar.inference.speculation.overlay;

/**
 * Every speculated value is a long: an int or the bits of a float in the low half, a long, the bits
 * of a double, or the handle of a {@link Shadow}. The high half of a 32-bit value means nothing.
 *
 * <p>A few unlikely bit patterns are reserved. A real long that happens to match one turns unknown,
 * which can cost a hint and nothing else.
 */
public final class Values {
  public static final long NULL = 0;

  /** A value that speculation cannot tell. Its low half is the null handle. */
  public static final long UNKNOWN = 0x8B3D_7A5E_0000_0000L;

  /** Marks a field that has not been fetched from the real object yet. */
  static final long UNREAD = 0x8B3D_7A5F_0000_0000L;

  private Values() {}

  public static long of(boolean truth) {
    return truth ? 1 : 0;
  }

  /** Cuts a value down to what a field or element of this kind holds. */
  public static long narrow(char kind, long value) {
    if (value == UNKNOWN) {
      return value;
    }
    return switch (kind) {
      case 'Z' -> value & 1;
      case 'B' -> (byte) value;
      case 'C' -> (char) value;
      case 'S' -> (short) value;
      case 'I', 'F' -> (int) value;
      default -> value;
    };
  }

  /** Returns the bytes that a primitive of this kind takes. */
  public static int sizeOf(char kind) {
    return switch (kind) {
      case 'Z', 'B' -> 1;
      case 'C', 'S' -> 2;
      case 'I', 'F' -> 4;
      default -> 8;
    };
  }
}
