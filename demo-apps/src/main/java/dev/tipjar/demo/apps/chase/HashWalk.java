package dev.tipjar.demo.apps.chase;

import dev.tipjar.demo.apps.Arguments;
import dev.tipjar.demo.apps.Channels;
import dev.tipjar.demo.apps.Ledger;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/**
 * Audits a ledger at places that cannot be known beforehand: each is chosen by a hash of all the
 * records read so far. Neither history nor running the loop ahead can name the next one.
 */
public final class HashWalk {
  private HashWalk() {}

  public static void main(String[] args) throws IOException {
    Arguments arguments = new Arguments("LEDGER STEPS", args);
    int steps = arguments.count(1);
    ByteBuffer record = ByteBuffer.allocate(Ledger.RECORD_BYTES);
    long hash = 0;
    long total = 0;
    try (FileChannel ledger = FileChannel.open(arguments.path(0))) {
      long records = ledger.size() / Ledger.RECORD_BYTES;
      for (int step = 0; step < steps; step++) {
        long offset = (hash >>> 1) % records * Ledger.RECORD_BYTES;
        total += Ledger.amount(Channels.readFully(ledger, record, offset), offset);
        hash = Long.rotateLeft(hash, 17) * 31 + record.getInt(Ledger.CRC_AT);
      }
    }
    System.out.println(steps + " records, total " + total);
  }
}
