package dev.tipjar.cache.store;

import dev.tipjar.cache.BlockCache;
import dev.tipjar.cache.HintSequence;
import dev.tipjar.cache.hints.Sequence;
import dev.tipjar.cache.memory.Slabs;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What must hold of a cache whenever no read is in progress on the application's thread. */
public final class Invariants {
  private Invariants() {}

  public static void check(BlockCache cache, List<HintSequence> sequences) {
    Buffers buffers = Insides.buffersOf(cache);
    List<Block> blocks = buffers.table.all();
    holds(blocks.size() == buffers.table.size(), "the table knows its size");
    holds(blocks.size() <= buffers.capacity(), "the budget is kept");

    Set<Integer> slots = new HashSet<>();
    Map<BlockHolder, Integer> unread = new HashMap<>();
    for (Block block : blocks) {
      holds(!block.isDead() && !block.file.retired, "only live blocks are found");
      holds((block.queue == null) != (block.holder == null), "one estimator tracks a block");
      holds(block.holder == null || block.holder.tracked.contains(block), "tracking is mutual");
      holds(block.ready == (block.fetch == null), "a block is here or on its way");
      holds(block.pinCount() == (block.ready ? 0 : 1), "only fetches hold pins");
      holds((block.slot == Slabs.NONE) == (block.file.landing() == Landing.KERNEL), "landing");
      holds(block.slot == Slabs.NONE || slots.add(block.slot), "no slot is shared");
      if (block.fetchedFor != null) {
        unread.merge(block.fetchedFor, 1, Integer::sum);
      }
    }
    for (Block block : buffers.dying) {
      holds(block.slot == Slabs.NONE || slots.add(block.slot), "no slot is reused under a pin");
    }
    holds(slots.size() == buffers.slabs.takenSlots(), "no slot leaks");

    int tracked = buffers.lru.size() + buffers.spent.size();
    for (HintSequence hints : sequences) {
      Sequence sequence = Insides.sequenceOf(hints);
      BlockHolder holder = sequence;
      tracked += holder.tracked.size();
      holds(buffers.holders.contains(sequence) == !holder.tracked.isEmpty(), "holders are known");
      holds(holder.unread == unread.getOrDefault(sequence, 0), "unread blocks are counted");
      holds(sequence.cursor <= sequence.list.placedEnd(), "the cursor is within the hints");
      holds(sequence.filesAhead >= 0, "files ahead are counted");
    }
    holds(tracked == blocks.size(), "every block can be found for replacement");
  }

  private static void holds(boolean condition, String invariant) {
    if (!condition) {
      throw new AssertionError("broken: " + invariant);
    }
  }
}
