package dev.tipjar.it.soak;

/**
 * What the files hold. A byte is noise that depends on its file and offset, plus its version. So
 * neighbouring versions differ in every byte, and no byte is zero, which a hole would be.
 */
final class Contents {

  /** Versions repeat after this many. */
  static final int CYCLE = 255;

  private Contents() {}

  static byte at(int file, long version, long offset) {
    return (byte) (1 + (noise(file, offset) + version) % CYCLE);
  }

  static void fill(byte[] bytes, int file, long version, long offset) {
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = at(file, version, offset + i);
    }
  }

  /** How many versions after the given one a byte was written, modulo the cycle. */
  static int versionsAfter(long version, int file, long offset, byte found) {
    return Math.floorMod((found & 0xFF) - (at(file, version, offset) & 0xFF), CYCLE);
  }

  private static int noise(int file, long offset) {
    long mixed = (offset + ((long) file << 40)) * 0x9E3779B97F4A7C15L;
    return (int) (((mixed ^ (mixed >>> 29)) * 0xBF58476D1CE4E5B9L) >>> 40);
  }
}
