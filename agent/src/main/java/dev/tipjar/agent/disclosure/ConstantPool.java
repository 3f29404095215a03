package dev.tipjar.agent.disclosure;

import java.util.Arrays;

/**
 * Searches a class file's constant pool in place. It runs for every class that the application
 * loads, so it allocates nothing and skips each string by its length (JVMS 4.4).
 */
final class ConstantPool {

  private static final int COUNT_OFFSET = 8;
  private static final int UTF8 = 1;
  private static final int LONG = 5;
  private static final int DOUBLE = 6;

  /** An entry's size in bytes by its tag, or 0 for strings and unknown tags. */
  private static final byte[] SIZES = {
    0, 0, 0, 5, 5, 9, 9, 3, 3, 5, 5, 5, 5, 0, 0, 4, 3, 5, 5, 3, 3
  };

  private ConstantPool() {}

  /** Whether one of the strings is exactly {@code utf8}. A damaged class file holds none. */
  static boolean holds(byte[] classFile, byte[] utf8) {
    int at = COUNT_OFFSET + 2;
    if (classFile.length < at) {
      return false;
    }
    int count = (classFile[COUNT_OFFSET] & 0xff) << 8 | (classFile[COUNT_OFFSET + 1] & 0xff);
    int lastStart = classFile.length - 3 - utf8.length;
    for (int index = 1; index < count && at <= lastStart; index++) {
      int tag = classFile[at] & 0xff;
      if (tag == UTF8) {
        int length = (classFile[at + 1] & 0xff) << 8 | (classFile[at + 2] & 0xff);
        at += 3;
        if (length == utf8.length
            && classFile[at] == utf8[0]
            && Arrays.equals(classFile, at, at + length, utf8, 0, length)) {
          return true;
        }
        at += length;
      } else if (tag < SIZES.length && SIZES[tag] != 0) {
        at += SIZES[tag];
        if (tag == LONG || tag == DOUBLE) {
          index++;
        }
      } else {
        return false;
      }
    }
    return false;
  }
}
