package dev.tipjar.demo.apps;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Random;
import java.util.zip.CRC32;

/**
 * The format of a file of fixed-size records. A record holds its own offset, the offset of another,
 * an amount, a payload, and last a CRC of all that.
 */
public final class Ledger {
  /** No multiple of a page or a block, so most records straddle two. */
  public static final int RECORD_BYTES = 4000;

  public static final int LINK_AT = 8;
  public static final int AMOUNT_AT = 16;
  public static final int CRC_AT = RECORD_BYTES - Integer.BYTES;

  private Ledger() {}

  /** Returns the amount of the record read from {@code offset}, once it has proved to be intact. */
  public static long amount(ByteBuffer record, long offset) throws IOException {
    if (record.getLong(0) != offset || record.getInt(CRC_AT) != crc(record)) {
      throw new IOException("the record at " + offset + " is damaged");
    }
    return record.getLong(AMOUNT_AT);
  }

  public static int crc(ByteBuffer record) {
    CRC32 crc = new CRC32();
    crc.update(record.array(), record.arrayOffset(), CRC_AT);
    return (int) crc.getValue();
  }

  /** Returns the offsets of a sample, the same each time, of the records {@code [from, to)}. */
  public static long[] sample(int count, long from, long to) {
    return new Random(count).longs(count, from, to).map(n -> n * RECORD_BYTES).toArray();
  }
}
