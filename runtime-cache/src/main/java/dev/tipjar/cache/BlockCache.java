package dev.tipjar.cache;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.tipjar.cache.CacheStats.DeviceStats;
import dev.tipjar.cache.CacheStats.SourceStats;
import dev.tipjar.cache.device.Device;
import dev.tipjar.cache.device.Geometry;
import dev.tipjar.cache.device.Timings;
import dev.tipjar.cache.event.ReadEvent;
import dev.tipjar.cache.event.ReadListener;
import dev.tipjar.cache.hints.HintList;
import dev.tipjar.cache.hints.ReadFollower;
import dev.tipjar.cache.hints.Sequence;
import dev.tipjar.cache.hints.Sequences;
import dev.tipjar.cache.io.Fetcher;
import dev.tipjar.cache.io.PrefetchObserver;
import dev.tipjar.cache.plan.FileResolver;
import dev.tipjar.cache.plan.Planner;
import dev.tipjar.cache.plan.PolicyKind;
import dev.tipjar.cache.plan.RangePlanner;
import dev.tipjar.cache.plan.Reach;
import dev.tipjar.cache.store.Block;
import dev.tipjar.cache.store.Buffers;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.Counters;
import dev.tipjar.cache.store.FileSource;
import dev.tipjar.cache.store.HintSource;
import dev.tipjar.cache.store.Landing;
import dev.tipjar.cache.store.Outcome;
import dev.tipjar.cache.store.Settings;
import dev.tipjar.cache.store.Tier;
import dev.tipjar.cache.strategy.Chooser;
import dev.tipjar.cache.strategy.Strategy;
import dev.tipjar.cache.strategy.StrategyLog;
import dev.tipjar.cache.threads.Clock;
import dev.tipjar.cache.threads.Runner;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A block cache that prefetches from hints. Any thread may call any method.
 *
 * <p>One lock guards all policy, and is never held across I/O. Hits avoid it: they copy under a pin
 * and leave an event for the scheduler. The price is that policy lags the application by a few
 * reads, which can make a decision slightly worse but never a byte wrong.
 *
 * <p>The cache trusts its caller about freshness. It answers for a {@link CachedFile} until that is
 * retired, and refuses, rather than fails, whenever anything is unusual.
 */
public final class BlockCache {
  /** What {@link #read} returns when the caller must read the file itself. */
  public static final int REFUSED = -1;

  /** The name under which bulk fetch counts as a source. */
  public static final String BULK = "bulk";

  /** The name under which reading ahead in order counts as a source. */
  public static final String STREAMS = "streams";

  /** Only the classes of this package take it. It is never held across I/O. */
  private final Object lock = new Object();

  private final Settings settings;
  private final Clock clock;
  private final Runner runner;
  private final Counters counters = new Counters();
  private final ReadFollower follower;
  private final ReadEvents events;
  private final Reader reader;
  private final Scheduler scheduler;

  @GuardedBy("lock")
  private final Buffers buffers;

  @GuardedBy("lock")
  private final Sequences sequences;

  @GuardedBy("lock")
  private final Fetcher fetcher;

  @GuardedBy("lock")
  private final Planner planner;

  @GuardedBy("lock")
  private final RangePlanner ranges;

  @GuardedBy("lock")
  private final Chooser chooser;

  @GuardedBy("lock")
  private final List<HintSource> sources = new ArrayList<>();

  @GuardedBy("lock")
  private final List<Device> devices = new ArrayList<>();

  @GuardedBy("lock")
  private final Map<String, DeviceStats> expected = new HashMap<>();

  @GuardedBy("lock")
  private Tier.@Nullable Finder tiers;

  @GuardedBy("lock")
  private long filesMade;

  /** Creates an empty cache under TIP's policy. It allocates memory only as blocks arrive. */
  public BlockCache(Settings settings, Clock clock, Runner runner, FileResolver resolver) {
    this.settings = settings;
    this.clock = clock;
    this.runner = runner;
    int blocks = Settings.checkCapacity(settings.capacityBytes(), settings.blockBytes());
    buffers = new Buffers(settings.blockShift(), blocks, Settings.LARGE_READ_BYTES, counters);
    sequences = new Sequences(buffers, counters, clock, settings.hintLimit());
    follower = new ReadFollower(buffers, sequences, counters);
    fetcher = new Fetcher(settings, clock, buffers, counters);
    planner = new Planner(buffers, sequences, fetcher, counters, resolver, Reach.LIVE);
    ranges = new RangePlanner(buffers, fetcher, clock);
    HintSource streams = new HintSource(STREAMS, HintSource.Kind.GUESSED);
    HintSource bulk = new HintSource(BULK, HintSource.Kind.GUESSED);
    sources.addAll(List.of(streams, bulk));
    chooser = new Chooser(settings, clock, ranges, fetcher, planner, follower, streams, bulk);
    events =
        new ReadEvents(
            lock, settings, clock, runner, counters, follower, buffers, chooser, planner, ranges);
    reader = new Reader(lock, clock, runner, counters, events, buffers, sequences, fetcher);
    scheduler = new Scheduler(lock, runner, events, buffers, fetcher, planner, ranges, chooser);
  }

  /** The size of a block. */
  public int blockBytes() {
    return settings.blockBytes();
  }

  /** The time by its clock. */
  public long nanos() {
    return clock.nanos();
  }

  /**
   * Runs a task after the reads made so far have been applied, and while no listener is running. It
   * is for listeners that are also called from elsewhere, and must not block.
   */
  public void betweenReads(Runnable task) {
    synchronized (lock) {
      events.drain();
      task.run();
    }
  }

  /** Adds a device. */
  public Device addDevice(String name, @Nullable Geometry geometry) {
    Device device = new Device(name, geometry);
    synchronized (lock) {
      devices.add(device);
      assumeEarlier(device);
    }
    return device;
  }

  /**
   * Says that a device's server may keep a stream for each descriptor, so that it must be measured
   * how many reads one descriptor bears, and whether more descriptors help.
   */
  public void measureDescriptors(Device device) {
    synchronized (lock) {
      device.measureDescriptors();
    }
  }

  /** Lets the device of this name, now or once it is added, start from earlier measurements. */
  public void expect(DeviceStats earlier) {
    synchronized (lock) {
      expected.put(earlier.name(), earlier);
      for (Device device : devices) {
        assumeEarlier(device);
      }
    }
  }

  @GuardedBy("lock")
  private void assumeEarlier(Device device) {
    DeviceStats earlier = expected.remove(device.name());
    if (earlier != null) {
      device.timings().assume(earlier.diskNanos(), earlier.hitNanos(), earlier.driverNanos());
      device.assumeDepth(earlier.depth());
    }
  }

  /** Adds a listener that hears of the reads of every file. */
  public void addRecorder(ReadListener listener) {
    synchronized (lock) {
      follower.addRecorder(listener);
    }
  }

  /** Gives tiers to the files that are added from now on. */
  public void setTiers(Tier.Finder finder) {
    synchronized (lock) {
      tiers = finder;
      planner.useTiers(clock);
    }
  }

  /** The hint source with a name, which is added if it is new. */
  public HintSource source(String name, HintSource.Kind kind) {
    synchronized (lock) {
      for (HintSource source : sources) {
        if (source.name().equals(name)) {
          return source;
        }
      }
      HintSource source = new HintSource(name, kind);
      sources.add(source);
      return source;
    }
  }

  /** Starts an empty sequence of hints. */
  public HintSequence newSequence(HintSource source) {
    synchronized (lock) {
      Sequence sequence = new Sequence(source, new HintList(), counters);
      return new HintSequence(lock, runner, sequence, sequences, planner);
    }
  }

  /** Adds a version of a file. A previous version is retired, and passes on its hints. */
  public CachedFile addFile(
      Device device, FileSource source, Landing landing, long size, @Nullable CachedFile previous) {
    synchronized (lock) {
      CachedFile file = new CachedFile(++filesMade, device, source, landing, size);
      if (tiers != null && landing == Landing.JVM) {
        file.tier = tiers.tierOf(source);
      }
      if (previous != null) {
        retire(previous, file);
      }
      return file;
    }
  }

  /** Drops a file's blocks. No read that begins after this returns is answered for it. */
  public void retire(CachedFile file) {
    synchronized (lock) {
      retire(file, null);
    }
  }

  @GuardedBy("lock")
  private void retire(CachedFile file, @Nullable CachedFile successor) {
    events.drain();
    file.retired = true;
    sequences.retired(file, successor);
    for (Block block = file.firstBlock; block != null; block = file.firstBlock) {
      buffers.drop(block);
    }
  }

  /**
   * Drops a file's blocks, in flight or not, but keeps its hints and all that was measured of it.
   * No read that begins after this returns is answered with bytes from before.
   */
  public void dropBlocks(CachedFile file) {
    synchronized (lock) {
      events.drain();
      for (Block block = file.firstBlock; block != null; block = file.firstBlock) {
        buffers.discard(block);
      }
    }
  }

  /** Notes that the application has closed its last descriptor of a file. */
  public void closed(CachedFile file) {
    synchronized (lock) {
      file.pace.reset();
    }
  }

  /** Whether any hint names a file by its path. */
  @SuppressWarnings("GuardedBy") // It is volatile.
  public boolean hasNames() {
    return sequences.hasNames;
  }

  /** Whether any hint names this absolute path. */
  public boolean isNamed(String path) {
    if (!hasNames()) {
      return false;
    }
    synchronized (lock) {
      return sequences.isNamed(path);
    }
  }

  /** Says which file the application found at a path, so that hints by that name follow it. */
  public void named(String path, CachedFile file) {
    if (hasNames()) {
      synchronized (lock) {
        sequences.named(path, file);
      }
    }
  }

  /**
   * Reads a file that lands in the JVM, waiting for storage if it must.
   *
   * @param array the destination, or null for native memory
   * @param at the index in the array, or the address
   * @return the bytes read, fewer than asked only at the end of the file; or {@link #REFUSED}, as
   *     for any read at or past the end
   */
  public int read(
      CachedFile file,
      long offset,
      int length,
      byte @Nullable [] array,
      long at,
      ReadListener listener) {
    int count = answerable(file, offset, length, array, at);
    return count > 0 && reader.read(file, offset, count, array, at, listener) ? count : REFUSED;
  }

  /** Waits, if a read that is about to be made is best left to a sweep of its file. */
  public void awaitSweep(CachedFile file, long offset, int length) {
    if (file.swept && offset >= 0 && probe(file, offset, length) == Outcome.MISS) {
      reader.awaitSweep(file, offset, length);
    }
  }

  /** Like {@link #read}, but refuses whatever is not here already, and counts for nothing. */
  public int peek(CachedFile file, long offset, int length, byte @Nullable [] array, long at) {
    int count = answerable(file, offset, length, array, at);
    return count > 0 && reader.copyResident(file, offset, count, array, at, false)
        ? count
        : REFUSED;
  }

  /** What a read would find now, in either landing place. */
  public Outcome probe(CachedFile file, long offset, int length) {
    long count = Math.min(length, file.size() - offset);
    return count <= 0 || offset < 0 ? Outcome.MISS : reader.probe(file, offset, (int) count);
  }

  /** Reports a read that the kernel answered. Its outcome is what {@link #probe} said before. */
  public void report(ReadEvent read) {
    events.report(read);
  }

  /** Reports tiny reads that found their bytes, as one range. It mostly allocates no event. */
  public void reportHits(
      CachedFile file, long offset, int length, int calls, ReadListener listener) {
    events.reportHits(file, offset, length, calls, listener);
  }

  /** Reports reads of a file that were made, and timed, before the cache knew it. */
  public void reportUnaided(CachedFile file, long bytes, long calls, long nanos) {
    synchronized (lock) {
      chooser.recordUnaided(file, bytes, calls, nanos);
    }
  }

  /**
   * Whether a read should go to the kernel, and be {@linkplain #report reported}. Takes no lock.
   */
  public boolean passesBy(CachedFile file, long offset, int length) {
    return strategyOf(file).passesReadsBy() && reader.lacksBlock(file, offset, length);
  }

  /** How a file is being helped. Takes no lock. */
  public Strategy strategyOf(CachedFile file) {
    return Chooser.strategyOf(file);
  }

  /**
   * Whether the cache has no use for a file's reads. One that bulk fetch has warmed will be cold in
   * the next run, so whoever records reads must still see them. Takes no lock.
   */
  public boolean ignores(CachedFile file) {
    return file.isWarm() && !file.isForetold() && (!file.bulkFetched || !follower.hasRecorders());
  }

  /** Whether a read of so many bytes that took this long must have reached storage. */
  public boolean isSlow(long nanos, long bytes) {
    return settings.isSlow(nanos, bytes);
  }

  /** Whether a search for hints for a file could pay, and can be afforded. Takes no lock. */
  @SuppressWarnings("GuardedBy") // It reads only volatile fields.
  public boolean maySearch(CachedFile file) {
    return chooser.maySearch(file);
  }

  /** Reports time for which a search for hints held up a read of a file. */
  public void heldForSearch(CachedFile file, long nanos) {
    synchronized (lock) {
      file.pace.waited(nanos);
      chooser.heldForSearch(file, nanos);
    }
  }

  /** Reports processor time that a search for hints took on a thread of its own. */
  public void spentSearching(long nanos) {
    synchronized (lock) {
      chooser.spentSearching(nanos);
    }
  }

  /** Says that a search expects its first hints within so long; with 0, that it has had its try. */
  public void expectHintsWithin(long nanos) {
    synchronized (lock) {
      chooser.expectHintsWithin(nanos);
    }
  }

  /** Brings the policy up to date with the reads made so far, and starts nothing. */
  public void applyReads() {
    events.drain();
  }

  /** Applies waiting reads and starts prefetches. {@link Runner#wake} asks for this. */
  public void schedule() {
    scheduler.schedule(null);
  }

  /** Changes the budget. A smaller one takes effect at once, and frees memory as reads end. */
  public void setCapacity(long bytes) {
    int blocks = Settings.checkCapacity(bytes, blockBytes());
    synchronized (lock) {
      buffers.setCapacity(blocks);
    }
  }

  /** Changes the policy. */
  public void setPolicy(PolicyKind kind) {
    synchronized (lock) {
      planner.setPolicy(kind);
    }
  }

  /** Limits the reads in flight on each device. With 0, nothing is read ahead. */
  public void setDepthLimit(int reads) {
    synchronized (lock) {
      fetcher.setDepthLimit(reads);
    }
    runner.wake();
  }

  /** Sets the linear limit of Cortes and Labarta: one guessed block of a file at a time. */
  public void setLinear(boolean linear) {
    synchronized (lock) {
      planner.setLinear(linear);
    }
  }

  /**
   * Allows bulk fetch, while the source {@link #BULK} is enabled.
   *
   * @param limitBytes the most that it may read in the life of this cache
   * @param pageRoom how many bytes the kernel's page cache can take in; may block
   */
  public void allowBulk(long limitBytes, LongSupplier pageRoom) {
    synchronized (lock) {
      ranges.allowBulk(limitBytes, pageRoom);
    }
  }

  /** The bytes that bulk fetch has read or is reading. */
  public long bulkBytes() {
    synchronized (lock) {
      return fetcher.bulkBytes();
    }
  }

  /** Sets who hears of each prefetch; null for nobody. */
  public void setPrefetchObserver(@Nullable PrefetchObserver observer) {
    synchronized (lock) {
      fetcher.setObserver(observer);
    }
  }

  /** Sets who hears of each choice of a strategy. */
  public void setStrategyLog(StrategyLog log) {
    synchronized (lock) {
      chooser.logTo(log);
    }
  }

  /** The counters now. */
  public CacheStats stats() {
    synchronized (lock) {
      events.drain();
      buffers.reap();
      List<SourceStats> bySource = new ArrayList<>();
      long wastedBlocks = 0;
      for (HintSource source : sources) {
        long wasted = source.prefetchedBlocks - source.usedBlocks;
        wastedBlocks += wasted;
        bySource.add(
            new SourceStats(
                source.name(), source.hintedBlocks, source.usedBlocks, wasted, source.accuracy()));
      }
      List<DeviceStats> byDevice = new ArrayList<>();
      for (Device device : devices) {
        byDevice.add(stats(device));
      }

      return new CacheStats(
          counters.hits.sum(),
          counters.lateHits.sum(),
          counters.misses.sum(),
          counters.servedBytes.sum(),
          counters.pageCacheHits.sum(),
          counters.prefetches,
          counters.prefetchedBytes,
          wastedBlocks << settings.blockShift(),
          counters.fetchedBlocks,
          counters.stallNanos.sum(),
          (long) buffers.used() << settings.blockShift(),
          buffers.capacityBytes(),
          counters.droppedHints,
          bySource,
          byDevice);
    }
  }

  @GuardedBy("lock")
  private DeviceStats stats(Device device) {
    Timings timings = device.timings();
    Geometry geometry = device.geometry();
    return new DeviceStats(
        device.name(),
        device.reads(),
        Math.round(timings.diskNanos()),
        Math.round(timings.hitNanos()),
        Math.round(timings.driverNanos()),
        planner.reach(device),
        Math.min(device.depth(), fetcher.depthLimit()),
        device.peakInFlight(),
        geometry == null ? 0 : geometry.disks());
  }

  /** How much of a range lies in a file that this cache holds the bytes of. */
  private static int answerable(
      CachedFile file, long offset, int length, byte @Nullable [] array, long at) {
    if (array != null) {
      Objects.checkFromIndexSize(at, length, array.length);
    }
    boolean held = file.landing() == Landing.JVM && !file.retired && offset >= 0;
    return held ? (int) Math.max(0, Math.min(length, file.size() - offset)) : 0;
  }
}
