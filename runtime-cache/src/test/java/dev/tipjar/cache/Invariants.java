package dev.tipjar.cache;

import dev.tipjar.cache.memory.Slabs;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What must hold of a cache whenever no read is in progress on the application's thread. */
final class Invariants {
  private Invariants() {}

  static void check(BlockCache cache, List<HintSequence> sequences) {
    Buffers buffers = cache.core.buffers;
    List<Block> blocks = buffers.table.all();
    holds(blocks.size() == buffers.table.size(), "the table knows its size");
    holds(blocks.size() <= buffers.capacity(), "the budget is kept");

    Set<Integer> slots = new HashSet<>();
    Map<HintSequence, Integer> unread = new HashMap<>();
    for (Block block : blocks) {
      holds(!block.isDead() && !block.file.retired, "only live blocks are found");
      holds((block.queue == null) != (block.sequence == null), "one estimator tracks a block");
      holds(block.sequence == null || block.sequence.tracked.contains(block), "tracking is mutual");
      holds(block.ready == (block.fetch == null), "a block is here or on its way");
      holds(block.pinCount() == (block.ready ? 0 : 1), "only fetches hold pins");
      holds((block.slot == Slabs.NONE) == (block.file.landing() == Landing.KERNEL), "landing");
      holds(block.slot == Slabs.NONE || slots.add(block.slot), "no slot is shared");
      if (block.sponsor != null) {
        unread.merge(block.sponsor, 1, Integer::sum);
      }
    }
    for (Block block : buffers.dying) {
      holds(block.slot == Slabs.NONE || slots.add(block.slot), "no slot is reused under a pin");
    }
    holds(slots.size() == buffers.slabs.takenSlots(), "no slot leaks");

    int tracked = buffers.lru.size() + buffers.spent.size();
    for (HintSequence sequence : sequences) {
      tracked += sequence.tracked.size();
      holds(buffers.holders.contains(sequence) == !sequence.tracked.isEmpty(), "holders are known");
      holds(sequence.unread == unread.getOrDefault(sequence, 0), "unread blocks are counted");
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
