package dev.tipjar.cache;

import dev.tipjar.cache.device.Device;
import dev.tipjar.cache.device.Geometry;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The cache's own allocator, planner and policies, driven step by step by one thread in virtual
 * time. Blocks hold no bytes, a reference takes one unit of time, and the caller plays the disks.
 *
 * <p>Without hints it replaces the least recently used block. After {@link #disclose} it replaces
 * as the policy says, and {@link #plan} prefetches.
 */
public final class VirtualCache {
  /** The highest number that a block may have. */
  public static final long LAST_BLOCK = (1L << 62) - 1;

  private static final long NANOS_PER_UNIT = 1000;

  /** Processor time for a fetch is not modelled, but TIP's values need it to be above zero. */
  private static final long DRIVER_NANOS = 1;

  /** Forestall looks as far as the program gets in this many fetch times, shared by the disks. */
  private static final int FORECAST_FETCHES = 16;

  private final Core core;
  private final Disks disks;
  private final CachedFile file;
  private final HintSource source = new HintSource("simulated", HintSource.Kind.DISCLOSED);
  private final List<Runnable> noLookUps = new ArrayList<>();
  private boolean informed;

  /** Where fetches go. */
  public interface Disks {
    /** How many there are. */
    int count();

    /** The units of time that one fetch takes. */
    int fetchTime();

    /** Whether the planner may submit another fetch. */
    boolean hasRoom();

    /** Takes a fetch, and runs {@code arrival} when it ends. */
    void submit(long block, Runnable arrival);
  }

  /** Creates an empty cache of so many blocks, one at least. */
  public VirtualCache(int blocks, Disks disks) {
    this.disks = disks;
    Unused unused = new Unused();
    core = new Core(new Settings(Settings.MIN_BLOCKS, 1, 0, 0), unused, unused, unused);
    core.buffers.setCapacity(blocks);
    core.ideal = true;
    core.depthLimit = disks.count();
    core.forecastBlocks = disks.fetchTime() * (1L + Math.max(1, FORECAST_FETCHES / disks.count()));
    core.fetcher = new VirtualFetcher();
    core.policy = PolicyKind.AGGRESSIVE.create(core);
    Device device = new Device("virtual", new Geometry(disks.count(), 1));
    device.timings().recordFetch(disks.fetchTime() * NANOS_PER_UNIT, 1);
    device.timings().recordHit(NANOS_PER_UNIT);
    device.timings().recordDriver(DRIVER_NANOS);
    file = new CachedFile(1, device, unused, Landing.KERNEL, LAST_BLOCK + 1);
  }

  /** Hints every reference to come, with blocks numbered from 0 to below {@code distinct}. */
  public void disclose(int[] references, int distinct, PolicyKind policy) {
    KnownFuture future = new KnownFuture(references, distinct);
    HintSequence sequence = new HintSequence(core, source, future);
    future.bind(sequence, file);
    core.policy = policy.create(core);
    core.planner.consider(sequence);
    informed = true;
  }

  /** Starts the prefetches that the policy wants now. */
  public void plan() {
    core.planner.plan(noLookUps);
  }

  /** Whether a block is here or on its way. */
  public boolean holds(long block) {
    return find(block) != null;
  }

  /** Whether a block can be read. */
  public boolean isReady(long block) {
    Block found = find(block);
    return found != null && found.ready;
  }

  /** Puts in a block that it does not hold, at no cost. */
  public void preload(long block) {
    Block taken = Objects.requireNonNull(core.buffers.takeForDemand(file, block));
    taken.ready = true;
    taken.unpin();
    touch(taken);
  }

  /** Fetches a block that it does not hold into the least valuable buffer, if any is unpinned. */
  public boolean fetch(long block, boolean prefetch) {
    Block taken = core.buffers.takeForDemand(file, block);
    if (taken == null) {
      return false;
    }
    taken.source = prefetch ? source : null;
    core.fetcher.enqueue(core.fetcher.create(new Block[] {taken}, prefetch));
    touch(taken);
    return true;
  }

  /** Makes a block that it holds the most recently used. With hints, age does not count. */
  public void touch(long block) {
    touch(Objects.requireNonNull(find(block)));
  }

  /** With no hints to weigh against the LRU queue, its estimator need not hear of this. */
  private void touch(Block block) {
    if (!informed) {
      core.buffers.moveTo(core.buffers.lru, block);
    }
  }

  /** Keeps a block that it holds from being replaced. Pins add up. */
  public void pin(long block) {
    Objects.requireNonNull(find(block)).pin();
  }

  /** Takes back one pin. */
  public void unpin(long block) {
    Objects.requireNonNull(find(block)).unpin();
  }

  /**
   * Records the next reference, which began at a time.
   *
   * @param hit whether the block was there without a wait
   * @param renew whether a block without hints becomes the most recently used
   */
  public void read(long block, long time, boolean hit, boolean renew) {
    Block found = Objects.requireNonNull(find(block));
    if (informed) {
      file.lastBlock = -1;
      Outcome outcome = hit ? Outcome.HIT : Outcome.MISS;
      core.notes.apply(
          new Access(file, block, 1, outcome, time * NANOS_PER_UNIT, 0, AccessObserver.NONE));
      return;
    }
    if (found.source != null) {
      found.source = null;
      source.recordUsed(false);
    }
    if (renew) {
      touch(found);
    }
  }

  /** The fetches begun so far, on demand or ahead. */
  public long fetches() {
    return core.counters.fetchedBlocks;
  }

  /** Those of them that were begun ahead of their reference. */
  public long prefetches() {
    return core.counters.prefetches;
  }

  /** The prefetched blocks that have been read. */
  public long usedPrefetches() {
    return source.usedBlocks;
  }

  private @Nullable Block find(long block) {
    return core.buffers.table.get(file, block);
  }

  private final class VirtualFetcher extends Fetcher {
    VirtualFetcher() {
      super(core);
    }

    @Override
    boolean hasRoom(Device device) {
      return disks.hasRoom();
    }

    @Override
    void enqueue(Fetch fetch) {
      core.counters.fetchedBlocks++;
      core.counters.prefetches += fetch.prefetch ? 1 : 0;
      disks.submit(
          fetch.blocks[0].index,
          () -> {
            fetch.blocks[0].ready = true;
            release(fetch);
          });
    }
  }

  /** The cache's ties to threads and storage. Nothing that this class calls may reach them. */
  private static final class Unused implements Clock, Runner, FileResolver, FileSource {
    @Override
    public long nanos() {
      throw refusal();
    }

    @Override
    public void execute(Runnable task) {
      throw refusal();
    }

    @Override
    public void wake() {
      throw refusal();
    }

    @Override
    public void wakeSoon() {
      throw refusal();
    }

    @Override
    public boolean await(Latch latch) {
      throw refusal();
    }

    @Override
    public CachedFile resolve(String path) {
      throw refusal();
    }

    @Override
    public int read(long offset, long address, int length) {
      throw refusal();
    }

    private static IllegalStateException refusal() {
      return new IllegalStateException("a virtual cache has no threads and no storage");
    }
  }
}
