package dev.tipjar.inference;

import dev.tipjar.cache.BlockCache;
import dev.tipjar.cache.CacheStats.SourceStats;
import dev.tipjar.cache.device.Device;
import dev.tipjar.cache.event.ReadListener;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.Landing;
import dev.tipjar.cache.store.Settings;
import dev.tipjar.cache.threads.Clock;
import java.util.HashMap;
import java.util.Map;

/** A real cache whose prefetches all finish between two reads, so that counts show only guesses. */
public final class InstantStorage {
  public static final int BLOCK = 4096;

  public final Map<String, CachedFile> paths = new HashMap<>();
  private final QueuedRunner runner = new QueuedRunner();
  public final BlockCache cache =
      new BlockCache(
          new Settings(32 << 20, BLOCK, 0, 100_000), (Clock) () -> 0, runner, paths::get);

  private final Device device = cache.addDevice("instant", null);

  public CachedFile file(long size) {
    return cache.addFile(
        device,
        (offset, address, length) -> {
          device.timings().recordFetch(2_000_000, length);
          return length;
        },
        Landing.JVM,
        size,
        null);
  }

  public void read(CachedFile file, long offset, int length, ReadListener observer) {
    cache.read(file, offset, length, new byte[length], 0, observer);
    settle();
  }

  public void settle() {
    cache.schedule();
    runner.drain();
  }

  public SourceStats source(String name) {
    return cache.stats().sources().stream().filter(s -> s.name().equals(name)).findAny().get();
  }
}
