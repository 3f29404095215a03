package dev.tipjar.inference.profile;

import java.util.Arrays;

/** Reads values from bytes that may be anything. No count can exceed the bytes that are left. */
final class Decoder {
  private final byte[] bytes;
  private final int end;
  private int at;

  Decoder(byte[] bytes, int from, int to) {
    this.bytes = bytes;
    this.at = from;
    this.end = to;
  }

  static void require(boolean holds, String otherwise) throws UnusableProfileException {
    if (!holds) {
      throw UnusableProfileException.damaged("is corrupt: " + otherwise);
    }
  }

  long number(long most) throws UnusableProfileException {
    long value = bits();
    require(value >= 0 && value <= most, "a number is out of range");
    return value;
  }

  /** The length of a list whose items take a byte or more each. */
  int count(int most) throws UnusableProfileException {
    int count = (int) number(most);
    require(count <= end - at, "a list is longer than the file");
    return count;
  }

  long signed() throws UnusableProfileException {
    long value = bits();
    return (value >>> 1) ^ -(value & 1);
  }

  String text() throws UnusableProfileException {
    char[] chars = new char[count(Character.MAX_VALUE)];
    for (int i = 0; i < chars.length; i++) {
      chars[i] = (char) number(Character.MAX_VALUE);
    }
    return new String(chars);
  }

  byte[] bytes() throws UnusableProfileException {
    int length = count(Integer.MAX_VALUE);
    at += length;
    return Arrays.copyOfRange(bytes, at - length, at);
  }

  void requireEnd() throws UnusableProfileException {
    require(at == end, "bytes are left over");
  }

  private long bits() throws UnusableProfileException {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      require(at < end && shift < Long.SIZE, "a number does not end");
      byte next = bytes[at++];
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }
}
