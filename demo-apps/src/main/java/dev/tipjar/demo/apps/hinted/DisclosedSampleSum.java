package dev.tipjar.demo.apps.hinted;

import dev.tipjar.Discloses;
import dev.tipjar.demo.apps.Arguments;
import dev.tipjar.demo.apps.Ledger;
import dev.tipjar.demo.apps.lookup.SampleSum;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** {@link SampleSum} with its offsets disclosed by an annotation. */
public final class DisclosedSampleSum {
  private DisclosedSampleSum() {}

  public static void main(String[] args) throws IOException {
    Arguments arguments = new Arguments("LEDGER COUNT", args);
    Path ledger = arguments.path(0);
    long[] offsets = Ledger.sample(arguments.count(1), 0, Files.size(ledger) / Ledger.RECORD_BYTES);
    System.out.println(offsets.length + " records, total " + sum(ledger, offsets));
  }

  @Discloses(files = "$0", offsets = "$1", lengths = "" + Ledger.RECORD_BYTES)
  private static long sum(Path ledger, long[] offsets) throws IOException {
    return SampleSum.sum(ledger, offsets);
  }
}
