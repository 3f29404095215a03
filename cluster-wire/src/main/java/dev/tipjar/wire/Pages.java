package dev.tipjar.wire;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/**
 * The unit of global memory. A <i>sealed</i> page is its bytes and then a CRC-32C of its file's
 * version, its number and those bytes. Whoever read it from storage seals it, and whoever uses it
 * checks it, so neither a damaged page nor a misplaced one passes.
 */
public final class Pages {
  /** The size of every page but a file's last. */
  public static final int BYTES = 4096;

  /** What sealing adds. */
  public static final int SEAL_BYTES = Integer.BYTES;

  private Pages() {}

  /** Room for a page of this length, to be filled from index 0 and then sealed. */
  public static byte[] allocate(int length) {
    return new byte[length + SEAL_BYTES];
  }

  /** Writes the checksum, and returns the page. */
  public static byte[] seal(Digest id, long number, byte[] page) {
    ByteBuffer.wrap(page).putInt(page.length - SEAL_BYTES, checksum(id, number, page));
    return page;
  }

  /** Whether these bytes were sealed as this page of this version. */
  public static boolean isIntact(Digest id, long number, byte[] page) {
    return page.length > SEAL_BYTES
        && ByteBuffer.wrap(page).getInt(page.length - SEAL_BYTES) == checksum(id, number, page);
  }

  /** How many pages hold so many bytes. */
  public static long count(long bytes) {
    return (bytes + BYTES - 1) / BYTES;
  }

  private static int checksum(Digest id, long number, byte[] page) {
    CRC32C crc = new CRC32C();
    crc.update(id.writeTo(ByteBuffer.allocate(Digest.BYTES + Long.BYTES)).putLong(number).array());
    crc.update(page, 0, page.length - SEAL_BYTES);
    return (int) crc.getValue();
  }
}
