package dev.tipjar.cache.plan;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ForestallTest {
  @Test
  void theSumCountsEachBlockAtItsOwnCost() {
    Forestall fromMemory = new Forestall(100);
    Forestall fromDisk = new Forestall(100);
    for (int distance = 10; distance < 20; distance++) {
      fromMemory.add(distance, 200, 50);
      fromDisk.add(distance, 200, distance < 15 ? 50 : 400);
    }
    assertThat(fromMemory.slack()).isEqualTo(8);
    assertThat(fromDisk.holds()).isTrue();
  }
}
