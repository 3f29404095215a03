package dev.tipjar.demo.apps.hinted;

import dev.tipjar.Disclosure;
import dev.tipjar.Hints;
import dev.tipjar.demo.apps.Arguments;
import dev.tipjar.demo.apps.Ledger;
import dev.tipjar.demo.apps.lookup.SampleSum;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** {@link SampleSum} with its offsets disclosed through {@link Hints}, which needs no weaving. */
public final class PlannedSampleSum {
  private PlannedSampleSum() {}

  public static void main(String[] args) throws IOException {
    Arguments arguments = new Arguments("LEDGER COUNT", args);
    Path ledger = arguments.path(0);
    long[] offsets = Ledger.sample(arguments.count(1), 0, Files.size(ledger) / Ledger.RECORD_BYTES);
    try (Disclosure plan = disclose(ledger, offsets)) {
      System.out.println(offsets.length + " records, total " + SampleSum.sum(ledger, offsets));
    }
  }

  static Disclosure disclose(Path ledger, long[] offsets) {
    Disclosure plan = Hints.open();
    for (long offset : offsets) {
      plan.range(ledger, offset, Ledger.RECORD_BYTES);
    }
    return plan;
  }
}
