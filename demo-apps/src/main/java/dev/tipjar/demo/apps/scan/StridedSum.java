package dev.tipjar.demo.apps.scan;

import dev.tipjar.demo.apps.Arguments;
import dev.tipjar.demo.apps.Ledger;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Sums every n-th record of a ledger. Several strides, as in {@code 5,19}, are taken in turn. */
public final class StridedSum {
  private StridedSum() {}

  public static void main(String[] args) throws IOException {
    Arguments arguments = new Arguments("LEDGER COUNT STRIDE[,STRIDE...]", args);
    int count = arguments.count(1);
    String[] strides = arguments.text(2).split(",", -1);
    int[] steps = Arrays.stream(strides).mapToInt(Integer::parseInt).toArray();

    byte[] record = new byte[Ledger.RECORD_BYTES];
    long total = 0;
    try (RandomAccessFile ledger = new RandomAccessFile(arguments.text(0), "r")) {
      long offset = 0;
      for (int i = 0; i < count; i++) {
        ledger.seek(offset);
        ledger.readFully(record);
        total += Ledger.amount(ByteBuffer.wrap(record), offset);
        offset += (long) steps[i % steps.length] * Ledger.RECORD_BYTES;
      }
    }
    System.out.println(count + " records, total " + total);
  }
}
