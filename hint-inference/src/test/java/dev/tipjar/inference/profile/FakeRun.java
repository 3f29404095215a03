package dev.tipjar.inference.profile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.cache.BlockCache;
import dev.tipjar.cache.device.Device;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.FileSource;
import dev.tipjar.cache.store.Landing;
import dev.tipjar.cache.store.Settings;
import dev.tipjar.inference.QueuedRunner;
import dev.tipjar.inference.history.History;
import dev.tipjar.inference.history.ReadHistory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One run of a program on the real cache, whose prefetches all finish between two reads. */
final class FakeRun implements Profiler.Host {
  static final int BLOCK = 512;
  static final long FETCH_NANOS = 3_000_000;

  final List<String> warnings = new ArrayList<>();
  final BlockCache cache;
  final Profiler profiler;
  final Device device;

  private final History history;
  private final Map<String, CachedFile> files = new HashMap<>();
  private final Map<String, ReadHistory> open = new HashMap<>();
  private final QueuedRunner runner = new QueuedRunner();
  private long nanos;

  private final class Source implements FileSource {
    final String path;

    Source(String path) {
      this.path = path;
    }

    @Override
    public int read(long offset, long address, int length) {
      nanos += FETCH_NANOS;
      return length;
    }
  }

  FakeRun(Path profile, String command) {
    this(profile, command, 1L << 30);
  }

  FakeRun(Path profile, String command, long heapBytes) {
    Settings settings = new Settings(4096L * BLOCK, BLOCK, 0, Settings.MILLION_HINTS);
    cache = new BlockCache(settings, () -> nanos, runner, p -> p.contains("gone") ? null : file(p));
    history = new History(cache, 16);
    profiler = new Profiler(profile.toFile(), command, heapBytes, this);
    profiler.start(cache, history);
    device = cache.addDevice("/data", null);
  }

  FakeRun read(String path, long... blocks) {
    ReadHistory reads = open.computeIfAbsent(path, p -> history.open());
    cache.named(path, file(path));
    for (long block : blocks) {
      cache.schedule();
      runner.drain();
      assertThat(cache.read(file(path), block * BLOCK, BLOCK, new byte[BLOCK], 0, reads))
          .isEqualTo(BLOCK);
    }
    return this;
  }

  FakeRun exit() {
    profiler.save(Map.of());
    return this;
  }

  long misses() {
    return cache.stats().misses();
  }

  long fetchedBlocks() {
    return cache.stats().fetchedBlocks();
  }

  private CachedFile file(String path) {
    return files.computeIfAbsent(
        path, p -> cache.addFile(device, new Source(p), Landing.JVM, 1L << 40, null));
  }

  @Override
  public String pathOf(CachedFile file) {
    return ((Source) file.source()).path;
  }

  @Override
  public void warn(String message) {
    warnings.add(message);
  }
}
