package dev.tipjar.demo.apps.lookup;

import dev.tipjar.demo.apps.Arguments;
import dev.tipjar.demo.apps.Channels;
import dev.tipjar.demo.apps.Ledger;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/** Sums the records of a ledger at random offsets held in an array. */
public final class SampleSum {
  private SampleSum() {}

  public static void main(String[] args) throws IOException {
    Arguments arguments = new Arguments("LEDGER COUNT", args);
    Path ledger = arguments.path(0);
    long[] offsets = Ledger.sample(arguments.count(1), 0, Files.size(ledger) / Ledger.RECORD_BYTES);
    System.out.println(offsets.length + " records, total " + sum(ledger, offsets));
  }

  public static long sum(Path file, long[] offsets) throws IOException {
    ByteBuffer record = ByteBuffer.allocate(Ledger.RECORD_BYTES);
    long total = 0;
    try (FileChannel ledger = FileChannel.open(file)) {
      for (long offset : offsets) {
        total += Ledger.amount(Channels.readFully(ledger, record, offset), offset);
      }
    }
    return total;
  }
}
