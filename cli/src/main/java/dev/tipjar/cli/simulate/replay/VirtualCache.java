package dev.tipjar.cli.simulate.replay;

import dev.tipjar.cache.device.Device;
import dev.tipjar.cache.device.Geometry;
import dev.tipjar.cache.event.ReadEvent;
import dev.tipjar.cache.event.ReadListener;
import dev.tipjar.cache.hints.ReadFollower;
import dev.tipjar.cache.hints.Sequence;
import dev.tipjar.cache.hints.Sequences;
import dev.tipjar.cache.io.FetchQueue;
import dev.tipjar.cache.plan.FileResolver;
import dev.tipjar.cache.plan.Planner;
import dev.tipjar.cache.plan.PolicyKind;
import dev.tipjar.cache.plan.Reach;
import dev.tipjar.cache.store.Block;
import dev.tipjar.cache.store.Buffers;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.Counters;
import dev.tipjar.cache.store.FileSource;
import dev.tipjar.cache.store.HintSource;
import dev.tipjar.cache.store.Landing;
import dev.tipjar.cache.store.Outcome;
import dev.tipjar.cache.threads.Clock;
import dev.tipjar.cache.threads.Task;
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

  private final Counters counters = new Counters();
  private final Buffers buffers;
  private final Sequences sequences;
  private final ReadFollower follower;
  private final Planner planner;
  private final Disks disks;
  private final CachedFile file;
  private final HintSource source = new HintSource("simulated", HintSource.Kind.DISCLOSED);
  private final List<Task> noLookUps = new ArrayList<>();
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
    buffers = new Buffers(0, blocks, 1, counters);
    sequences = new Sequences(buffers, counters, unused, 0);
    follower = new ReadFollower(buffers, sequences, counters);
    // It has all the time that it needs, so the policies may look as far as the papers let them.
    long forecast = disks.fetchTime() * (1L + Math.max(1, FORECAST_FETCHES / disks.count()));
    Reach reach = new Reach(Integer.MAX_VALUE, Integer.MAX_VALUE, forecast, 0);
    planner = new Planner(buffers, sequences, new DiskQueue(), counters, unused, reach);
    planner.setPolicy(PolicyKind.AGGRESSIVE);
    Device device = new Device("virtual", new Geometry(disks.count(), 1));
    device.timings().recordFetch(disks.fetchTime() * NANOS_PER_UNIT, 1);
    device.timings().recordHit(NANOS_PER_UNIT);
    device.timings().recordDriver(DRIVER_NANOS);
    file = new CachedFile(1, device, unused, Landing.KERNEL, LAST_BLOCK + 1);
  }

  /** Sequences every reference to come, with blocks numbered from 0 to below {@code distinct}. */
  public void disclose(int[] references, int distinct, PolicyKind policy) {
    KnownFuture future = new KnownFuture(references, distinct);
    Sequence sequence = new Sequence(source, future, counters);
    future.bind(sequence, file);
    planner.setPolicy(policy);
    sequences.markChanged(sequence);
    informed = true;
  }

  /** Starts the prefetches that the policy wants now. */
  public void plan() {
    planner.plan(noLookUps);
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
    Block taken = Objects.requireNonNull(buffers.takeForDemand(file, block));
    taken.ready = true;
    taken.unpin();
    touch(taken);
  }

  /** Fetches a block that it does not hold into the least valuable buffer, if any is unpinned. */
  public boolean fetch(long block, boolean prefetch) {
    Block taken = buffers.takeForDemand(file, block);
    if (taken == null) {
      return false;
    }
    taken.source = prefetch ? source : null;
    submit(taken, prefetch);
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
      buffers.touch(block);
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
      follower.follow(
          new ReadEvent(
              file, block, 1, 1, outcome, false, time * NANOS_PER_UNIT, 0, 0, ReadListener.NONE));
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
    return counters.fetchedBlocks;
  }

  /** Those of them that were begun ahead of their reference. */
  public long prefetches() {
    return counters.prefetches;
  }

  /** The prefetched blocks that have been read. */
  public long usedPrefetches() {
    return source.usedBlocks;
  }

  private @Nullable Block find(long block) {
    return buffers.table.get(file, block);
  }

  private void submit(Block block, boolean prefetch) {
    counters.fetchedBlocks++;
    counters.prefetches += prefetch ? 1 : 0;
    disks.submit(
        block.index,
        () -> {
          block.ready = true;
          block.unpin();
        });
  }

  private final class DiskQueue implements FetchQueue {
    @Override
    public boolean hasRoom(Device device) {
      return disks.hasRoom();
    }

    @Override
    public int depthLimit() {
      return disks.count();
    }

    @Override
    public void prefetch(Block[] blocks) {
      submit(blocks[0], true);
    }
  }

  /** The cache's ties to time and storage. Nothing that this class calls may reach them. */
  private static final class Unused implements Clock, FileResolver, FileSource {
    @Override
    public long nanos() {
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
      return new IllegalStateException("a virtual cache has no clock and no storage");
    }
  }
}
