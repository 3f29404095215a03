package dev.tipjar.wire;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** A SHA-256 value, as four big-endian words. */
public record Digest(long first, long second, long third, long fourth) {
  /** Its length on the wire. */
  public static final int BYTES = 32;

  /** Stands for a digest that is not known. */
  public static final Digest NONE = new Digest(0, 0, 0, 0);

  /** A new SHA-256 computation. */
  public static MessageDigest start() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("this JDK has no SHA-256", e);
    }
  }

  /** Ends a computation that {@link #start} began. */
  public static Digest finish(MessageDigest hash) {
    return read(ByteBuffer.wrap(hash.digest()));
  }

  /** Takes one from a buffer. */
  public static Digest read(ByteBuffer in) {
    return new Digest(in.getLong(), in.getLong(), in.getLong(), in.getLong());
  }

  /** Appends it to a buffer, and returns that. */
  public ByteBuffer writeTo(ByteBuffer out) {
    return out.putLong(first).putLong(second).putLong(third).putLong(fourth);
  }
}
