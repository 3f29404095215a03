package dev.tipjar.cache.store;

import dev.tipjar.cache.estimate.LruEstimator;
import dev.tipjar.cache.memory.Slabs;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The buffer allocator: TIP's global min-max valuation (sections 4.5 and 5).
 *
 * <p>A block is worth the most that any estimator would pay for it, and the victim is the block
 * worth least. Valuing every block would be far too slow. So one estimator tracks each block and
 * offers its own least valuable one; only the cheapest offer is shown to the others, and one that
 * values it more takes over tracking it. The estimators are each hint holder, the LRU queue, and a
 * queue of spent blocks that nobody values. The cache's lock guards it.
 */
public final class Buffers {
  /** The LRU queue values its tail, not the block that it takes back, so this could cycle. */
  private static final int MAX_RETURNS_TO_LRU = 4;

  /** Bounds the time that one search holds the lock when nearly every block has been touched. */
  private static final int MAX_SECOND_CHANCES = 256;

  /** Hears of a block whose bytes are about to be overwritten. */
  public interface Evictions {
    /** Called only for a file that has a tier. */
    void evicted(Block block, Tier tier, Victim victim);
  }

  /** The power of two that is the size of a block. */
  public final int blockShift;

  private final Counters counters;
  private final int largestFetchBytes;
  private @Nullable Valuation valuation;
  private @Nullable Evictions evictions;
  public final BlockTable table = new BlockTable();
  final BlockQueue lru = new BlockQueue();
  final BlockQueue spent = new BlockQueue();
  final Slabs slabs;

  /** The sequences that track at least one block. */
  final List<BlockHolder> holders = new ArrayList<>();

  /** Dead blocks that are still pinned. */
  final List<Block> dying = new ArrayList<>();

  private LruEstimator lruEstimator;
  private volatile int capacity;

  /** Creates so many empty buffers. {@link #valueBy} must be called before one is replaced. */
  public Buffers(int blockShift, int capacity, int largestFetchBytes, Counters counters) {
    this.blockShift = blockShift;
    this.largestFetchBytes = largestFetchBytes;
    this.counters = counters;
    this.capacity = capacity;
    slabs = new Slabs(1 << blockShift, capacity);
    lruEstimator = new LruEstimator(capacity);
  }

  /** Sets what decides the worth of a buffer. */
  public void valueBy(Valuation chosen) {
    valuation = chosen;
  }

  /** Sets who hears of evicted blocks. */
  public void reportTo(Evictions listener) {
    evictions = listener;
  }

  /** The budget in bytes. Needs no lock. */
  public long capacityBytes() {
    return (long) capacity << blockShift;
  }

  /** The most blocks in one fetch. In a small cache, one fetch must not take a large share. */
  public int fetchBlocks() {
    return Math.max(1, Math.min(largestFetchBytes >> blockShift, capacity / 32));
  }

  /** How many blocks a file has. */
  public long blocksIn(CachedFile file) {
    return (file.size() + (1L << blockShift) - 1) >> blockShift;
  }

  /** Makes a block the most recently used, without the LRU estimator hearing of it. */
  public void touch(Block block) {
    moveTo(lru, block);
  }

  public int capacity() {
    return capacity;
  }

  /** The buffers that are taken. */
  public int used() {
    return table.size() + dying.size();
  }

  /** Changes the budget, and drops the blocks that no longer fit. */
  public void setCapacity(int blocks) {
    capacity = blocks;
    lruEstimator = new LruEstimator(blocks);
    slabs.setLimit(blocks);
    for (Block block : table.all()) {
      if (block.slot >= blocks) {
        discard(block);
      }
    }
    for (Block block : table.all()) {
      if (table.size() > blocks) {
        discard(block);
      }
    }
  }

  /** The first offset, from the given one on, whose block is neither here nor on its way. */
  public long firstMissing(CachedFile file, long from) {
    long index = from >> blockShift;
    while (table.get(file, index) != null) {
      index++;
    }
    return Math.max(from, index << blockShift);
  }

  /** Like {@link #firstMissing}, but a few blocks are read again rather than break a run. */
  public long nextForPages(CachedFile file, long from) {
    long missing = firstMissing(file, from);
    return missing - from < Settings.LARGE_READ_BYTES ? from : missing;
  }

  /** The least valuable buffer, or null if all are in use. */
  public @Nullable Victim cheapest() {
    reap();
    if (used() < capacity) {
      return Victim.FREE;
    }
    int returnsToLru = 0;
    int secondChances = 0;
    for (Block block = cheapestOffer(); block != null; block = cheapestOffer()) {
      if (block.touched && block.holder == null && secondChances++ < MAX_SECOND_CHANCES) {
        block.touched = false;
        recordUnhinted(block.file, block.index, block);
        continue;
      }
      double cost = declaredCost(block);
      if (handOver(block, cost)) {
        continue;
      }
      int depth = block.queue == lru ? 0 : lruEstimator.depthOf(Block.key(block.file, block.index));
      if (depth > 0 && lruCost(block, depth) > cost && returnsToLru++ < MAX_RETURNS_TO_LRU) {
        moveTo(lru, block);
        continue;
      }
      return new Victim(block, cost, accessesUntilUse(block));
    }
    return null;
  }

  /**
   * Gives the victim's buffer to a new block, pinned once. Null if that buffer is not to be had.
   */
  public @Nullable Block take(Victim victim, CachedFile file, long index) {
    Block old = victim.block();
    if (old != null) {
      if (!old.killIfIdle()) {
        return null;
      }
      if (evictions != null && old.file.tier != null && old.ready) {
        evictions.evicted(old, old.file.tier, victim);
      }
      discard(old);
    }
    boolean holdsBytes = file.landing() == Landing.JVM;
    int slot = holdsBytes ? slabs.take() : Slabs.NONE;
    if (holdsBytes && slot == Slabs.NONE) {
      return null;
    }
    Block block = new Block(file, index, slot, holdsBytes ? slabs.address(slot) : 0);
    block.pin();
    table.add(block);
    spent.add(block, counters.accesses);
    return block;
  }

  /** Takes a buffer whatever it costs, since a demand's benefit is infinite. */
  public @Nullable Block takeForDemand(CachedFile file, long index) {
    Victim victim = cheapest();
    return victim == null ? null : take(victim, file, index);
  }

  /** Removes a block for good: a fetch that failed would only fail again. */
  public void drop(Block block) {
    block.kill();
    untrack(block);
    table.remove(block);
    writeOff(block);
    if (block.pinCount() > 0) {
      dying.add(block);
    } else if (block.slot != Slabs.NONE) {
      slabs.release(block.slot);
    }
  }

  /** Removes a block. Sequences that still want it will fetch it again. */
  public void discard(Block block) {
    drop(block);
    for (Claim claim : block.file.claims) {
      long use = claim.nextUse(block.index);
      if (use >= 0) {
        claim.lost(use);
      }
    }
  }

  /** Records an access that no disclosure covered. */
  public void recordUnhinted(CachedFile file, long index, @Nullable Block block) {
    lruEstimator.access(Block.key(file, index));
    if (block != null && block.holder == null) {
      moveTo(lru, block);
    }
  }

  /** Makes a holder the one that declares the value of a block, which it needs at a position. */
  public void track(Block block, BlockHolder holder, long position) {
    untrack(block);
    if (holder.tracked.isEmpty()) {
      holders.add(holder);
    }
    block.holder = holder;
    block.position = position;
    holder.tracked.add(block);
  }

  /** Lets go of the blocks that a sequence has read, skipped or withdrawn. */
  public void releaseBefore(BlockHolder holder, long position) {
    while (!holder.tracked.isEmpty() && holder.tracked.first().position < position) {
      Block block = holder.tracked.first();
      moveTo(spent, block);
      if (!handOver(block, 0)) {
        writeOff(block);
      }
    }
  }

  private @Nullable Block cheapestOffer() {
    Block best = spent.oldestIdle();
    double lowest = best == null ? Double.POSITIVE_INFINITY : 0;
    Block tail = lru.oldestIdle();
    if (tail != null) {
      double cost = declaredCost(tail);
      if (best == null || (cost == 0 && tail.position < best.position)) {
        best = tail;
        lowest = cost;
      }
    }
    for (int i = 0; lowest > 0 && i < holders.size(); i++) {
      Block furthest = furthestIdle(holders.get(i));
      if (furthest != null && declaredCost(furthest) < lowest) {
        best = furthest;
        lowest = declaredCost(furthest);
      }
    }
    return best;
  }

  private static @Nullable Block furthestIdle(BlockHolder holder) {
    for (Iterator<Block> blocks = holder.tracked.descendingIterator(); blocks.hasNext(); ) {
      Block block = blocks.next();
      if (block.pinCount() == 0) {
        return block;
      }
    }
    return null;
  }

  private double declaredCost(Block block) {
    if (block.holder != null) {
      return valuation().ejectCost(block.holder, block.position, block.file.device);
    }
    return block.queue == lru ? lruCost(block, lru.size()) : 0;
  }

  private double lruCost(Block block, int depth) {
    return valuation().lruCost(lruEstimator.marginalHitRatio(depth), block.file.device);
  }

  /** Hands a block to the sequence that values it most, if that is above {@code cost}. */
  private boolean handOver(Block block, double cost) {
    BlockHolder best = null;
    long bestUse = 0;
    double highest = cost;
    for (Claim claim : block.file.claims) {
      long use = claim.nextUse(block.index);
      double value = use < 0 ? 0 : valuation().ejectCost(claim.holder(), use, block.file.device);
      if (value > highest) {
        best = claim.holder();
        bestUse = use;
        highest = value;
      }
    }
    if (best != null) {
      track(block, best, bestUse);
    }
    return best != null;
  }

  private static double accessesUntilUse(Block block) {
    double soonest = Double.POSITIVE_INFINITY;
    for (Claim claim : block.file.claims) {
      long use = claim.nextUse(block.index);
      if (use >= 0) {
        soonest = Math.min(soonest, claim.holder().accessesUntil(use));
      }
    }
    return soonest;
  }

  void moveTo(BlockQueue queue, Block block) {
    untrack(block);
    queue.add(block, counters.accesses);
  }

  private void untrack(Block block) {
    BlockHolder holder = block.holder;
    if (holder != null) {
      holder.tracked.remove(block);
      block.holder = null;
      if (holder.tracked.isEmpty()) {
        holders.remove(holder);
      }
    } else if (block.queue != null) {
      block.queue.remove(block);
    }
  }

  /** Counts an unread block as waste. If it is read after all, its source gets the credit back. */
  private static void writeOff(Block block) {
    if (block.fetchedFor != null) {

      block.fetchedFor.recordWaste();
      block.clearFetchedFor();
    }
  }

  /** Releases the slots of dead blocks that are no longer pinned. */
  public void reap() {
    for (int i = dying.size() - 1; i >= 0; i--) {
      Block block = dying.get(i);
      if (block.pinCount() == 0) {
        dying.remove(i);
        if (block.slot != Slabs.NONE) {
          slabs.release(block.slot);
        }
      }
    }
  }

  private Valuation valuation() {
    return Objects.requireNonNull(valuation);
  }
}
