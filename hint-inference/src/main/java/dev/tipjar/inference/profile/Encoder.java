package dev.tipjar.inference.profile;

import java.io.ByteArrayOutputStream;

/** Writes what {@link Decoder} reads. */
final class Encoder {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  /** Seven bits to a byte, the lowest first. */
  void number(long value) {
    long rest = value;
    for (; rest >>> 7 != 0; rest >>>= 7) {
      out.write((int) (rest & 0x7F) | 0x80);
    }
    out.write((int) rest);
  }

  /** The sign goes in the lowest bit, so that small values of either sign are short. */
  void signed(long value) {
    number((value << 1) ^ (value >> 63));
  }

  void text(String text) {
    number(text.length());
    for (int i = 0; i < text.length(); i++) {
      number(text.charAt(i));
    }
  }

  void bytes(byte[] bytes) {
    number(bytes.length);
    out.writeBytes(bytes);
  }

  byte[] toBytes() {
    return out.toByteArray();
  }
}
