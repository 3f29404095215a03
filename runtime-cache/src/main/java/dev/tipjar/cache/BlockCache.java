package dev.tipjar.cache;

import dev.tipjar.cache.CacheStats.DeviceStats;
import dev.tipjar.cache.CacheStats.SourceStats;
import dev.tipjar.cache.device.Device;
import dev.tipjar.cache.device.Geometry;
import dev.tipjar.cache.device.Timings;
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
 * and leave a note for the scheduler. The price is that policy lags the application by a few reads,
 * which can make a decision slightly worse but never a byte wrong.
 *
 * <p>The cache trusts its caller about freshness. It answers for a {@link CachedFile} until that is
 * retired, and refuses, rather than fails, whenever anything is unusual.
 */
public final class BlockCache {
  /** What {@link #read} returns when the caller must read the file itself. */
  public static final int REFUSED = -1;

  /** The name under which bulk fetch counts as a source. */
  public static final String BULK = "bulk";

  private static final long OVERLOOKED_NANOS = 8_000_000;

  final Core core;
  private final Reader reader;
  private final KernelReads kernelReads;
  private final List<HintSource> sources = new ArrayList<>();
  private final List<Device> devices = new ArrayList<>();
  private final Map<String, DeviceStats> expected = new HashMap<>();
  private long filesMade;

  /** Creates an empty cache under TIP's policy. It allocates memory only as blocks arrive. */
  public BlockCache(Settings settings, Clock clock, Runner runner, FileResolver resolver) {
    core = new Core(settings, clock, runner, resolver);
    reader = new Reader(core);
    kernelReads = new KernelReads(core);
  }

  /** The size of a block. */
  public int blockBytes() {
    return 1 << core.blockShift;
  }

  /** The time by its clock. */
  public long nanos() {
    return core.clock.nanos();
  }

  /** The lock under which observers run, for sources that are also called from elsewhere. */
  public Object lock() {
    return core;
  }

  /** Adds a device. */
  public Device addDevice(String name, @Nullable Geometry geometry) {
    Device device = new Device(name, geometry);
    synchronized (core) {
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
    synchronized (core) {
      device.measureDescriptors();
    }
  }

  /** Lets the device of this name, now or once it is added, start from earlier measurements. */
  public void expect(DeviceStats earlier) {
    synchronized (core) {
      expected.put(earlier.name(), earlier);
      for (Device device : devices) {
        assumeEarlier(device);
      }
    }
  }

  private void assumeEarlier(Device device) {
    DeviceStats earlier = expected.remove(device.name());
    if (earlier != null) {
      device.timings().assume(earlier.diskNanos(), earlier.hitNanos(), earlier.driverNanos());
      device.assumeDepth(earlier.depth());
    }
  }

  /** Adds an observer that hears of the reads of every file. */
  public void addObserver(AccessObserver observer) {
    synchronized (core) {
      core.observers.add(observer);
    }
  }

  /** Gives tiers to the files that are added from now on. */
  public void setTiers(Tier.Finder finder) {
    synchronized (core) {
      core.tiers = new TierPlanner(core, finder);
    }
  }

  /** The hint source with a name, which is added if it is new. */
  public HintSource source(String name, HintSource.Kind kind) {
    synchronized (core) {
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
    synchronized (core) {
      return new HintSequence(core, source);
    }
  }

  /** Makes a follower of one reader, whose reads ahead count for the given source. */
  public PageStream newStream(HintSource source) {
    return new PageStream(core, source);
  }

  /** Adds a version of a file. A previous version is retired, and passes on its hints. */
  public CachedFile addFile(
      Device device, FileSource source, Landing landing, long size, @Nullable CachedFile previous) {
    synchronized (core) {
      CachedFile file = new CachedFile(++filesMade, device, source, landing, size);
      if (core.tiers != null && landing == Landing.JVM) {
        file.tier = core.tiers.finder.tierOf(source);
      }
      if (previous != null) {
        retire(previous, file);
      }
      return file;
    }
  }

  /** Drops a file's blocks. No read that begins after this returns is answered for it. */
  public void retire(CachedFile file) {
    synchronized (core) {
      retire(file, null);
    }
  }

  private void retire(CachedFile file, @Nullable CachedFile successor) {
    core.notes.drain();
    file.retired = true;
    core.hints.retired(file, successor);
    for (Block block = file.firstBlock; block != null; block = file.firstBlock) {
      core.buffers.drop(block);
    }
  }

  /**
   * Drops a file's blocks, in flight or not, but keeps its hints and all that was measured of it.
   * No read that begins after this returns is answered with bytes from before.
   */
  public void dropBlocks(CachedFile file) {
    synchronized (core) {
      core.notes.drain();
      for (Block block = file.firstBlock; block != null; block = file.firstBlock) {
        core.buffers.discard(block);
      }
    }
  }

  /** Notes that the application has closed its last descriptor of a file. */
  public void closed(CachedFile file) {
    synchronized (core) {
      file.pace.reset();
    }
  }

  /** Whether any hint names a file by its path. */
  public boolean hasNames() {
    return core.hints.hasNames;
  }

  /** Whether any hint names this absolute path. */
  public boolean isNamed(String path) {
    if (!core.hints.hasNames) {
      return false;
    }
    synchronized (core) {
      return core.hints.isNamed(path);
    }
  }

  /** Says which file the application found at a path, so that hints by that name follow it. */
  public void named(String path, CachedFile file) {
    if (core.hints.hasNames) {
      synchronized (core) {
        core.hints.named(path, file);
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
      AccessObserver observer) {
    int count = answerable(file, offset, length, array, at);
    return count > 0 && reader.read(file, offset, count, array, at, observer) ? count : REFUSED;
  }

  /** Waits, if a read that is about to be made is best left to a {@link Sweep} of its file. */
  public void awaitSweep(CachedFile file, long offset, int length) {
    if (file.sweep != null && offset >= 0 && probe(file, offset, length) == Outcome.MISS) {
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

  /** Reports a read that the kernel answered; its outcome is what {@link #probe} said before. */
  public void kernelRead(Access access, long nanos) {
    kernelReads.record(access, nanos);
  }

  /**
   * Whether the cache can afford not to hear of a miss: nobody records reads, the device is idle,
   * and it is quick enough for the cache's own work to matter. Takes no lock; this is advice.
   */
  public boolean canOverlook(CachedFile file) {
    return !core.mustSeeEveryRead(file)
        && file.device.pending() == 0
        && file.device.timings().diskNanos() < OVERLOOKED_NANOS;
  }

  /** Whether misses should pass the cache by, since the program needs no help. This is advice. */
  public boolean isCrowded(CachedFile file) {
    return file.device.crowd().isCrowded() && !core.mustSeeEveryRead(file) && !file.isDisclosed();
  }

  /** Counts a miss that went to the kernel without the hint sources hearing of it. */
  public void overlooked(CachedFile file, long offset, long nanos, long bytes) {
    boolean slow = core.isSlow(nanos, bytes);
    file.recordRead(slow);
    core.counters.countRead(Outcome.MISS);
    if (slow) {
      core.stalled(file, nanos);
      synchronized (core) {
        core.missed(file, offset, nanos);
      }
    }
  }

  /** Reports small reads, as one range, that the caller answered or saw hit. */
  public void smallHits(
      CachedFile file, long offset, int length, int reads, AccessObserver observer) {
    core.counters.hits.add(reads);
    if (file.landing() == Landing.JVM) {
      core.counters.servedBytes.add(length);
    }
    if (!core.notes.canSpare(file)) {
      core.notes.post(Access.of(file, offset, length, Outcome.HIT, core.clock.nanos(), observer));
    }
  }

  /**
   * Whether the cache has no use for a file's reads. One that bulk fetch has warmed will be cold in
   * the next run, so whoever records reads must still see them. Takes no lock.
   */
  public boolean ignores(CachedFile file) {
    return file.isWarm() && !file.isForetold() && (!file.bulkFetched || core.observers.isEmpty());
  }

  /** Whether a read of so many bytes that took this long must have reached storage. */
  public boolean isSlow(long nanos, long bytes) {
    return core.isSlow(nanos, bytes);
  }

  /** Reports time that the application's thread was held up in finding hints for a file. */
  public void heldUp(CachedFile file, long offset, long nanos) {
    synchronized (core) {
      core.notes.drain();
      if (core.bulk != null) {
        core.bulk.heldUp(file, offset, nanos);
      }
    }
  }

  /** Brings the policy up to date with the reads made so far, and starts nothing. */
  public void applyReads() {
    synchronized (core) {
      core.notes.drain();
    }
  }

  /** Applies waiting reads and starts prefetches. {@link Runner#wake} asks for this. */
  public void schedule() {
    core.schedule();
  }

  /** Changes the budget. A smaller one takes effect at once, and frees memory as reads end. */
  public void setCapacity(long bytes) {
    int blocks = Settings.checkCapacity(bytes, blockBytes());
    synchronized (core) {
      core.capacityBytes = (long) blocks << core.blockShift;
      core.buffers.setCapacity(blocks);
    }
  }

  /** Changes the policy. */
  public void setPolicy(PolicyKind kind) {
    synchronized (core) {
      core.policy = kind.create(core);
    }
  }

  /** Limits the reads in flight on each device. With 0, nothing is read ahead. */
  public void setDepthLimit(int reads) {
    synchronized (core) {
      core.depthLimit = reads;
    }
    core.runner.wake();
  }

  /** Sets the linear limit of Cortes and Labarta: one guessed block of a file at a time. */
  public void setLinear(boolean linear) {
    synchronized (core) {
      core.linear = linear;
    }
  }

  /**
   * Allows bulk fetch, while the source {@link #BULK} is enabled.
   *
   * @param limitBytes the most that it may read in the life of this cache
   * @param pageRoom how many bytes the kernel's page cache can take in; may block
   */
  public void allowBulk(long limitBytes, LongSupplier pageRoom) {
    synchronized (core) {
      if (core.bulk == null) {
        core.bulk = new BulkFetcher(core, source(BULK, HintSource.Kind.GUESSED), pageRoom);
      }
      core.bulk.limitBytes = limitBytes;
    }
  }

  /**
   * Whether bulk fetch will have a file sooner than a search for hints could pay. This is advice.
   */
  public boolean expectsBulk(CachedFile file) {
    BulkFetcher bulk = core.bulk;
    return bulk != null && bulk.isNear(file);
  }

  /** The bytes that bulk fetch has read or is reading. */
  public long bulkBytes() {
    synchronized (core) {
      return core.bulk == null ? 0 : core.bulk.spentBytes;
    }
  }

  /** Sets who hears of each prefetch; null for nobody. */
  public void setPrefetchObserver(@Nullable PrefetchObserver observer) {
    core.fetcher.observer = observer;
  }

  /** The counters now. */
  public CacheStats stats() {
    synchronized (core) {
      core.notes.drain();
      core.buffers.reap();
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
      Counters counters = core.counters;
      return new CacheStats(
          counters.hits.sum(),
          counters.lateHits.sum(),
          counters.misses.sum(),
          counters.servedBytes.sum(),
          counters.pageCacheHits.sum(),
          counters.prefetches,
          counters.prefetchedBytes,
          wastedBlocks << core.blockShift,
          counters.fetchedBlocks,
          counters.stallNanos.sum(),
          (long) core.buffers.used() << core.blockShift,
          core.capacityBytes,
          counters.droppedHints,
          bySource,
          byDevice);
    }
  }

  private DeviceStats stats(Device device) {
    Timings timings = device.timings();
    Geometry geometry = device.geometry();
    return new DeviceStats(
        device.name(),
        device.reads(),
        Math.round(timings.diskNanos()),
        Math.round(timings.hitNanos()),
        Math.round(timings.driverNanos()),
        core.policy.reach(device),
        Math.min(device.depth(), core.depthLimit),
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
