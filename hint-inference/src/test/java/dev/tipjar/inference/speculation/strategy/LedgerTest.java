package dev.tipjar.inference.speculation.strategy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LedgerTest {
  @Test
  void aSiteIsJudgedUnlessItsHintsAreStillUntested() {
    Ledger ledger = new Ledger();
    ledger.report(1, site("paid", 100, 900));
    ledger.report(2, site("too dear", 100, 20));
    ledger.report(3, site("fruitless", 1, 0));
    ledger.report(4, site("untested", 100, 0));
    assertThat(ledger.verdicts())
        .isEqualTo(Map.of("paid", true, "too dear", false, "fruitless", false));
  }

  private static SiteReport site(String name, long hints, long savedNanos) {
    return new SiteReport(name, 3, hints, 0, 50, savedNanos, Reason.LOOP_ENDED, List.of());
  }
}
