package dev.tipjar.cache;

import dev.tipjar.cache.estimate.LruEstimator;
import dev.tipjar.cache.memory.Slabs;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The buffer allocator: TIP's global min-max valuation (sections 4.5 and 5).
 *
 * <p>A block is worth the most that any estimator would pay for it, and the victim is the block
 * worth least. Valuing every block would be far too slow. So one estimator tracks each block and
 * offers its own least valuable one; only the cheapest offer is shown to the others, and one that
 * values it more takes over tracking it. The estimators are each hint sequence, the LRU queue, and
 * a queue of spent blocks that nobody values. The cache's lock guards it.
 */
final class Buffers {
  /** The LRU queue values its tail, not the block that it takes back, so this could cycle. */
  private static final int MAX_RETURNS_TO_LRU = 4;

  /** Bounds the time that one search holds the lock when nearly every block has been touched. */
  private static final int MAX_SECOND_CHANCES = 256;

  private final Core core;
  final BlockTable table = new BlockTable();
  final BlockQueue lru = new BlockQueue();
  final BlockQueue spent = new BlockQueue();
  final Slabs slabs;

  /** The sequences that track at least one block. */
  final List<HintSequence> holders = new ArrayList<>();

  /** Dead blocks that are still pinned. */
  final List<Block> dying = new ArrayList<>();

  private LruEstimator lruEstimator;
  private int capacity;

  Buffers(Core core, int capacity) {
    this.core = core;
    this.capacity = capacity;
    slabs = new Slabs(1 << core.blockShift, capacity);
    lruEstimator = new LruEstimator(capacity);
  }

  int capacity() {
    return capacity;
  }

  int used() {
    return table.size() + dying.size();
  }

  void setCapacity(int blocks) {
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
  long firstMissing(CachedFile file, long from) {
    long index = from >> core.blockShift;
    while (table.get(file, index) != null) {
      index++;
    }
    return Math.max(from, index << core.blockShift);
  }

  /** Like {@link #firstMissing}, but a few blocks are read again rather than break a run. */
  long nextForPages(CachedFile file, long from) {
    long missing = firstMissing(file, from);
    return missing - from < Fetcher.LARGE_READ_BYTES ? from : missing;
  }

  /** The least valuable buffer, or null if all are in use. */
  @Nullable Victim cheapest() {
    reap();
    if (used() < capacity) {
      return Victim.FREE;
    }
    int returnsToLru = 0;
    int secondChances = 0;
    for (Block block = cheapestOffer(); block != null; block = cheapestOffer()) {
      if (block.touched && block.sequence == null && secondChances++ < MAX_SECOND_CHANCES) {
        block.touched = false;
        recordUnhinted(block.file, block.index, block);
        continue;
      }
      double cost = declaredCost(block);
      if (claim(block, cost)) {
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
  @Nullable Block take(Victim victim, CachedFile file, long index) {
    Block old = victim.block();
    if (old != null) {
      if (!old.killIfIdle()) {
        return null;
      }
      if (core.tiers != null && old.file.tier != null && old.ready) {
        core.tiers.evicted(old, old.file.tier, victim);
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
    spent.add(block, core.accesses);
    return block;
  }

  /** Takes a buffer whatever it costs, since a demand's benefit is infinite. */
  @Nullable Block takeForDemand(CachedFile file, long index) {
    Victim victim = cheapest();
    return victim == null ? null : take(victim, file, index);
  }

  /** Removes a block for good: a fetch that failed would only fail again. */
  void drop(Block block) {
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
  void discard(Block block) {
    drop(block);
    for (HintTarget target : block.file.targets) {
      long use = target.sequence.nextUse(target, block.index);
      if (use >= 0 && block.file.tier != null) {
        target.sequence.pulled = Math.min(target.sequence.pulled, use);
      } else if (use >= 0 && use < target.sequence.scan) {
        target.sequence.scan = use;
      }
    }
  }

  /** Records an access that no disclosure covered. */
  void recordUnhinted(CachedFile file, long index, @Nullable Block block) {
    lruEstimator.access(Block.key(file, index));
    if (block != null && block.sequence == null) {
      moveTo(lru, block);
    }
  }

  void track(Block block, HintSequence sequence, long position) {
    untrack(block);
    if (sequence.tracked.isEmpty()) {
      holders.add(sequence);
    }
    block.sequence = sequence;
    block.position = position;
    sequence.tracked.add(block);
  }

  /** Lets go of the blocks that a sequence has read, skipped or withdrawn. */
  void releaseBefore(HintSequence sequence, long position) {
    while (!sequence.tracked.isEmpty() && sequence.tracked.first().position < position) {
      Block block = sequence.tracked.first();
      moveTo(spent, block);
      if (!claim(block, 0)) {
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

  private static @Nullable Block furthestIdle(HintSequence sequence) {
    for (Iterator<Block> blocks = sequence.tracked.descendingIterator(); blocks.hasNext(); ) {
      Block block = blocks.next();
      if (block.pinCount() == 0) {
        return block;
      }
    }
    return null;
  }

  private double declaredCost(Block block) {
    if (block.sequence != null) {
      return core.policy.ejectCost(block.sequence, block.position, block.file.device);
    }
    return block.queue == lru ? lruCost(block, lru.size()) : 0;
  }

  private double lruCost(Block block, int depth) {
    return core.policy.lruCost(lruEstimator.marginalHitRatio(depth), block.file.device);
  }

  /** Hands a block to the sequence that values it most, if that is above {@code cost}. */
  private boolean claim(Block block, double cost) {
    HintSequence best = null;
    long bestUse = 0;
    double highest = cost;
    for (HintTarget target : block.file.targets) {
      long use = target.sequence.nextUse(target, block.index);
      double value = use < 0 ? 0 : core.policy.ejectCost(target.sequence, use, block.file.device);
      if (value > highest) {
        best = target.sequence;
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
    for (HintTarget target : block.file.targets) {
      long use = target.sequence.nextUse(target, block.index);
      if (use >= 0) {
        soonest = Math.min(soonest, target.sequence.accessesUntil(use));
      }
    }
    return soonest;
  }

  void moveTo(BlockQueue queue, Block block) {
    untrack(block);
    queue.add(block, core.accesses);
  }

  private void untrack(Block block) {
    HintSequence sequence = block.sequence;
    if (sequence != null) {
      sequence.tracked.remove(block);
      block.sequence = null;
      if (sequence.tracked.isEmpty()) {
        holders.remove(sequence);
      }
    } else if (block.queue != null) {
      block.queue.remove(block);
    }
  }

  /** Holds an unread block against the sequence that fetched it. A later read makes amends. */
  private static void writeOff(Block block) {
    if (block.sponsor != null) {

      block.sponsor.recordWaste();
      block.releaseSponsor();
    }
  }

  /** Releases the slots of dead blocks that are no longer pinned. */
  void reap() {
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
}
