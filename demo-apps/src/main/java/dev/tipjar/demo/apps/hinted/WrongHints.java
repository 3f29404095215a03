package dev.tipjar.demo.apps.hinted;

import dev.tipjar.Disclosure;
import dev.tipjar.demo.apps.Arguments;
import dev.tipjar.demo.apps.Ledger;
import dev.tipjar.demo.apps.chase.PointerChase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Discloses records in a ledger's second half, then follows links that never leave the first. */
public final class WrongHints {
  private WrongHints() {}

  public static void main(String[] args) throws IOException {
    Arguments arguments = new Arguments("LEDGER HOPS", args);
    Path ledger = arguments.path(0);
    int hops = arguments.count(1);
    long records = Files.size(ledger) / Ledger.RECORD_BYTES;
    long[] neverRead = Ledger.sample(hops, records / 2, records);
    try (Disclosure plan = PlannedSampleSum.disclose(ledger, neverRead)) {
      System.out.println(hops + " records, total " + PointerChase.follow(ledger, hops));
    }
  }
}
