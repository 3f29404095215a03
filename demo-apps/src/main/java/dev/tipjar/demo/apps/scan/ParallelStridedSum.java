package dev.tipjar.demo.apps.scan;

import dev.tipjar.demo.apps.Arguments;
import dev.tipjar.demo.apps.Ledger;
import dev.tipjar.demo.apps.lookup.ParallelSampleSum;
import java.io.IOException;
import java.util.Arrays;

/** {@link StridedSum} rewritten to work out its offsets first and read them on many threads. */
public final class ParallelStridedSum {
  private ParallelStridedSum() {}

  public static void main(String[] args) throws IOException {
    Arguments arguments = new Arguments("LEDGER COUNT STRIDE[,STRIDE...]", args);
    long[] offsets = new long[arguments.count(1)];
    int[] steps =
        Arrays.stream(arguments.text(2).split(",", -1)).mapToInt(Integer::parseInt).toArray();
    for (int i = 1; i < offsets.length; i++) {
      offsets[i] = offsets[i - 1] + (long) steps[(i - 1) % steps.length] * Ledger.RECORD_BYTES;
    }
    long total = ParallelSampleSum.sum(arguments.path(0), offsets);
    System.out.println(offsets.length + " records, total " + total);
  }
}
