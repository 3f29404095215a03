package dev.tipjar.inference;

import dev.tipjar.cache.AccessObserver;
import dev.tipjar.cache.BlockCache;
import dev.tipjar.cache.CacheStats.SourceStats;
import dev.tipjar.cache.CachedFile;
import dev.tipjar.cache.Clock;
import dev.tipjar.cache.Landing;
import dev.tipjar.cache.Latch;
import dev.tipjar.cache.Runner;
import dev.tipjar.cache.Settings;
import dev.tipjar.cache.device.Device;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;

/** A real cache whose prefetches all finish between two reads, so that counts show only guesses. */
public final class InstantStorage implements Runner {
  public static final int BLOCK = 4096;

  public final Map<String, CachedFile> paths = new HashMap<>();
  public final BlockCache cache =
      new BlockCache(new Settings(32 << 20, BLOCK, 0, 100_000), (Clock) () -> 0, this, paths::get);

  private final Device device = cache.addDevice("instant", null);
  private final ArrayDeque<Runnable> tasks = new ArrayDeque<>();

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

  public void read(CachedFile file, long offset, int length, AccessObserver observer) {
    cache.read(file, offset, length, new byte[length], 0, observer);
    settle();
  }

  public void settle() {
    cache.schedule();
    while (!tasks.isEmpty()) {
      tasks.remove().run();
    }
  }

  public SourceStats source(String name) {
    return cache.stats().sources().stream().filter(s -> s.name().equals(name)).findAny().get();
  }

  @Override
  public void execute(Runnable task) {
    tasks.add(task);
  }

  @Override
  public void wake() {}

  @Override
  public void wakeSoon() {}

  @Override
  public boolean await(Latch latch) {
    settle();
    return latch.isOpen();
  }
}
