package dev.tipjar.agent.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.agent.options.Options;
import dev.tipjar.cache.store.Settings;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LimitsTest {
  @ParameterizedTest
  @CsvSource({
    // heap, direct and container in MiB; options; then the cache in MiB and the block in KiB
    "4096, 4096, 0, '', 256, 4",
    "32, 32, 0, '', 16, 4",
    "4096, 8, 0, '', 4, 4",
    "768, 768, 1024, '', 32, 4",
    "1024, 1024, 1024, '', 1, 4",
    "4096, 4096, 0, cache=2g, 2048, 32",
    "32, 32, 0, cache=256m, 256, 32",
    "4096, 4096, 0, 'cache=12m,block=8k', 12, 8",
  })
  void sizesTheCacheForTheMemoryAtHand(
      long heap, long direct, long container, String options, long cacheMib, int blockKib) {
    Limits limits =
        new Limits(heap << 20, direct << 20, container == 0 ? Long.MAX_VALUE : container << 20);
    Settings settings = limits.cache(Options.parse(options, Map.of(), Map.of()));

    assertThat(settings.capacityBytes()).isEqualTo(cacheMib << 20);
    assertThat(settings.blockBytes()).isEqualTo(blockKib << 10);
  }
}
