package dev.tipjar.cache.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class EstimatorsTest {
  /** The testbed of TIP's section 6, in microseconds. */
  private static final CostModel PAPER = new CostModel(15_000, 243, 580);

  @Test
  void thePapersHorizonIs62() {
    assertThat(PAPER.horizon()).isEqualTo(62);
  }

  @Test
  void prefetchBenefitFollowsFigure10() {
    assertThat(PAPER.prefetchBenefit(0)).isEqualTo(15_000);
    assertThat(PAPER.prefetchBenefit(4)).isEqualTo(750);
    assertThat(PAPER.prefetchBenefit(61)).isPositive();
    assertThat(PAPER.prefetchBenefit(62)).isZero();
  }

  @Test
  void ejectCostFollowsFigure10() {
    assertThat(PAPER.ejectCost(1, 62)).isEqualTo(15_580);
    assertThat(PAPER.ejectCost(11, 62)).isEqualTo(2080);
    assertThat(PAPER.ejectCost(72, 62)).isEqualTo(58);
  }

  @Test
  void aBlockJustEjectedIsNotWorthFetchingBack() {
    for (int distance = 1; distance < 200; distance++) {
      assertThat(PAPER.ejectCost(distance, 62)).isGreaterThan(PAPER.prefetchBenefit(distance - 1));
    }
  }

  @Test
  void ghostsShowTheValueOfALargerQueue() {
    LruEstimator lru = new LruEstimator(1000);
    for (int i = 0; i < 4500; i++) {
      lru.access(i % 450);
    }
    // Nine accesses in ten hit at depth 450, in a segment of 100, and shallower queues inherit
    // that.
    assertThat(lru.marginalHitRatio(50)).isCloseTo(0.009, within(1e-9));
    assertThat(lru.marginalHitRatio(500)).isCloseTo(0.009, within(1e-9));
    assertThat(lru.marginalHitRatio(501)).isZero();
    assertThat(PAPER.lruCost(0.009)).isCloseTo(140.22, within(1e-6));
  }

  @Test
  void theStackIsNoLongerThanTheCache() {
    LruEstimator lru = new LruEstimator(1000);
    for (int i = 0; i < 5000; i++) {
      lru.access(i % 1001);
    }
    assertThat(lru.marginalHitRatio(1)).isZero();
  }

  @Test
  void ratesSettleOnEachEstimatorsShare() {
    AccessRate busy = new AccessRate(0, 0);
    AccessRate quiet = new AccessRate(1, 0);
    for (int now = 0; now < 20_000; now++) {
      (now % 4 == 0 ? quiet : busy).record(now);
    }
    assertThat(busy.share(20_000) / quiet.share(20_000)).isCloseTo(3, within(0.05));
  }
}
