package dev.tipjar.cache;

import dev.tipjar.cache.estimate.AccessRate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The parts of one cache and the state that they share. Its monitor is the cache's one lock. */
final class Core {
  private static final int CLUSTER_BYTES = 256 << 10;

  final Clock clock;
  final Runner runner;
  final FileResolver resolver;
  final int blockShift;
  private final long slowNanos;

  final Counters counters = new Counters();
  final AccessRate unhintedRate = new AccessRate(0, 0);
  final Buffers buffers;
  final Hints hints;
  final Planner planner;
  final Accesses notes;
  final List<AccessObserver> observers = new ArrayList<>();

  /** Those that are running ahead of a reader. */
  final List<PageStream> streams = new ArrayList<>();

  /** Only {@link VirtualCache} replaces it. */
  Fetcher fetcher;

  volatile long capacityBytes;
  Policy policy;

  /** Null unless files can have a tier. */
  @Nullable TierPlanner tiers;

  /** Null until bulk fetch is first allowed. */
  @Nullable BulkFetcher bulk;

  int depthLimit = Integer.MAX_VALUE;
  boolean linear;

  /** The model of the papers: hints are trusted and seen to any distance, and fetched singly. */
  boolean ideal;

  /** How far forestall looks. Each of its decisions walks that many hints. */
  long forecastBlocks = 4096;

  /** Block accesses so far: the clock by which rates and ages are told. */
  long accesses;

  /** Lets the streams take turns at being first. */
  private int rounds;

  Core(Settings settings, Clock clock, Runner runner, FileResolver resolver) {
    this.clock = clock;
    this.runner = runner;
    this.resolver = resolver;
    blockShift = Integer.numberOfTrailingZeros(settings.blockBytes());
    slowNanos = settings.slowNanos();
    int blocks = Settings.checkCapacity(settings.capacityBytes(), settings.blockBytes());
    capacityBytes = (long) blocks << blockShift;
    buffers = new Buffers(this, blocks);
    hints = new Hints(this, settings.hintLimit());
    planner = new Planner(this);
    fetcher = new Fetcher(this);
    notes = new Accesses(this);
    policy = new TipPolicy(this);
  }

  /** Brings the policy up to date, and starts what it decides on once the lock is released. */
  void schedule() {
    List<Runnable> tasks = new ArrayList<>();
    synchronized (this) {
      notes.drain();
      buffers.reap();
      fetcher.dispatch(tasks);
      int started;
      do {
        started = tasks.size();
        planner.plan(tasks);
        fetcher.dispatch(tasks);
      } while (tasks.size() > started);
      for (int i = 0; i < streams.size(); i++) {
        streams.get((i + rounds) % streams.size()).plan(tasks);
      }
      rounds = (rounds + 1) & 0xFFFF;
      if (bulk != null) {
        bulk.plan(tasks);
      }
    }
    for (Runnable task : tasks) {
      runner.execute(task);
    }
  }

  /** Counts time that the application has just waited for a file's storage. Needs no lock. */
  void stalled(CachedFile file, long nanos) {
    counters.stallNanos.add(nanos);
    file.stalledSinceSweepNanos += nanos;
    file.device.crowd().record(nanos, clock.nanos());
  }

  /** Hears, with the lock held, of a stall that no hint foresaw. */
  void missed(CachedFile file, long offset, long nanos) {
    if (bulk != null) {
      bulk.missed(file, offset, nanos);
    }
  }

  /** Hears of any stall. It takes the lock only on a device where hints do poorly. */
  void considerSweep(CachedFile file, long offset) {
    long gapNanos = file.device.descriptors().poorGapNanos();
    if (gapNanos > 0) {
      synchronized (this) {
        if (bulk != null) {
          bulk.waitedDespiteHints(file, offset, gapNanos);
        }
      }
    }
  }

  /** Whether a recorder, a tier or a threshold of zero rules out letting reads pass by. */
  boolean mustSeeEveryRead(CachedFile file) {
    return !observers.isEmpty() || file.tier != null || isSlow(0, 0);
  }

  /** The most blocks in one fetch. In a small cache, one fetch must not take a large share. */
  int clusterBlocks() {
    return ideal ? 1 : Math.max(1, Math.min(CLUSTER_BYTES >> blockShift, buffers.capacity() / 32));
  }

  long blocksIn(CachedFile file) {
    return (file.size() + (1L << blockShift) - 1) >> blockShift;
  }

  boolean isSlow(long nanos, long bytes) {
    return Settings.isSlow(nanos, bytes, slowNanos);
  }
}
