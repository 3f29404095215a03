package dev.tipjar.demo.apps.chase;

import dev.tipjar.demo.apps.Arguments;
import dev.tipjar.demo.apps.Ledger;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;

/** Follows the links of a ledger from its first record. */
public final class PointerChase {
  private PointerChase() {}

  public static void main(String[] args) throws IOException {
    Arguments arguments = new Arguments("LEDGER HOPS", args);
    int hops = arguments.count(1);
    System.out.println(hops + " records, total " + follow(arguments.path(0), hops));
  }

  /** Returns the total amount of the first {@code hops} records of the chain. */
  public static long follow(Path file, int hops) throws IOException {
    ByteBuffer record = ByteBuffer.allocate(Ledger.RECORD_BYTES);
    long total = 0;
    try (RandomAccessFile ledger = new RandomAccessFile(file.toFile(), "r")) {
      long offset = 0;
      for (int hop = 0; hop < hops; hop++) {
        ledger.seek(offset);
        ledger.readFully(record.array());
        total += Ledger.amount(record, offset);
        offset = record.getLong(Ledger.LINK_AT);
      }
    }
    return total;
  }
}
