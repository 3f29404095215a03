package dev.tipjar.cache.device;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** The verdict on whether the kernel keeps a mount's pages. */
class DeviceTest {
  private final Device device = new Device("mount", null);

  @Test
  void pagesLostOnceAreTriedAgainSoonAndPagesLostEachTimeRarely() {
    assertThat(missesUntilTrial()).isEqualTo(16);
    assertThat(missesUntilTrial()).isEqualTo(64);
    assertThat(missesUntilTrial()).isEqualTo(256);
  }

  private int missesUntilTrial() {
    while (device.keepsPages()) {
      device.recordReread(false);
    }
    int misses = 0;
    for (; !device.keepsPages(); misses++) {
      device.recordKernelMiss(2_000_000, 4096);
    }
    return misses;
  }
}
