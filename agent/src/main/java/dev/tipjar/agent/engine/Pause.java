package dev.tipjar.agent.engine;

import dev.tipjar.agent.intercept.Handle;
import dev.tipjar.cache.BlockCache;
import dev.tipjar.cache.CacheStats;
import dev.tipjar.cache.CacheStats.SourceStats;
import dev.tipjar.cache.store.HintSource;
import dev.tipjar.cache.store.Settings;
import java.util.ArrayList;
import java.util.List;

/**
 * What {@code enabled=off} does: every handle turns passive, no source is heard, and the cache is
 * emptied. Opens, writers and locks are still followed, so the consistency contract holds when it
 * ends; and a passive read writes a kept position back, as it always does.
 */
final class Pause {
  private final List<HintSource> silenced = new ArrayList<>();

  /** Gives the sources back to their own options. */
  void release() {
    for (HintSource source : silenced) {
      source.setEnabled(true);
    }
    silenced.clear();
  }

  /** The engine must already refuse to activate handles. */
  void hold(BlockCache cache, List<Handle> handles) {
    cache.setDepthLimit(0);
    for (Handle handle : handles) {
      handle.setActive(null);
    }
    CacheStats stats = cache.stats();
    for (SourceStats each : stats.sources()) {
      HintSource source = cache.source(each.name(), HintSource.Kind.GUESSED);
      if (source.isEnabled()) {
        source.setEnabled(false);
        silenced.add(source);
      }
    }
    cache.setCapacity((long) Settings.MIN_BLOCKS * cache.blockBytes());
    cache.setCapacity(stats.capacityBytes());
  }
}
