package dev.tipjar.cache;

import dev.tipjar.cache.Planner.Step;
import dev.tipjar.cache.Tier.Place;
import dev.tipjar.cache.device.Device;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Plans for files that have a {@link Tier}, in two passes over each sequence, as PGMS does.
 *
 * <p>The planner's own scan runs far ahead and <i>deals</i> each missing block to whichever has
 * room, storage or the tier, so that every disk works at its own pace. Behind it a second position
 * <i>pulls</i> blocks from the tier into buffers, as late as {@link Forestall} allows. A block that
 * the tier has lost sends the scan back. The cache's lock guards it.
 */
final class TierPlanner {
  private static final int MAX_STAGED_BYTES = 1 << 20;

  /** Storage keeps a sequential run this long, since to hand it over costs a seek on each side. */
  private static final int STINT_BYTES = 2 << 20;

  /** Hits reach the planner this late, so a pull must start that much sooner. */
  private static final double SCHEDULER_LAG_NANOS = 2_000_000;

  private static final int LONGEST_WALK = 1024;
  private static final int CACHE_PER_PULL = 4;
  private static final int ACCESSES_PER_PACE = 256;

  private final Core core;
  final Tier.Finder finder;

  /** The mean time from one access to the next, stalls included. */
  private double paceNanos = 100_000;

  private long paceAccesses;
  private long paceSinceNanos;

  TierPlanner(Core core, Tier.Finder finder) {
    this.core = core;
    this.finder = finder;
    paceSinceNanos = core.clock.nanos();
  }

  /** Finds a missing block a reader. Returns null if the tier has it or has now taken it on. */
  @Nullable Step deal(HintTarget target, CachedFile file, Tier tier, long index, long available) {
    if (isInTier(file, index)) {
      return null;
    }
    HintSequence sequence = target.sequence;
    long lookahead = core.planner.lookahead(sequence, file);
    if (tier.reachBytes() == 0) {
      return core.planner.fetch(target, file, index, lookahead);
    }
    int most = Math.max(1, MAX_STAGED_BYTES >> core.blockShift);
    int run = 1;
    while (run < Math.min(most, available) && isOnlyInStorage(file, index + run)) {
      run++;
    }
    boolean continues = index == sequence.stintEnd && file.id == sequence.stintFile;
    boolean keeps =
        continues && (run < most || (index - sequence.stintStart) << core.blockShift < STINT_BYTES);
    Device storage = file.device;
    if (keeps || tier.leavesToStorage(storage.pending(), storage.timings().diskNanos())) {
      Step step = core.planner.fetch(target, file, index, lookahead);
      if (step == Step.FETCHED) {
        extendStint(sequence, file, index, continues);
      }
      if (step == Step.FETCHED || keeps) {
        return step;
      }
    }
    long offset = index << core.blockShift;
    int length = (int) Math.min((long) run << core.blockShift, file.size() - offset);
    long due = nanosUntil(sequence.accessesUntil(sequence.scan));
    return tier.stage(offset, length, due) > 0 ? null : Step.BLOCKED;
  }

  /** Queues the next fetch from a tier if it is due. */
  Step pull(HintSequence sequence) {
    HintList list = sequence.list;
    long end = Math.min(sequence.scan, pullLimit(sequence));
    sequence.pulled = Math.max(sequence.cursor, Math.min(sequence.pulled, sequence.scan));
    while (sequence.pulled < end) {
      int range = list.indexAt(sequence.pulled);
      HintTarget target = list.target(range);
      CachedFile file = target.file;
      Tier tier = file == null ? null : file.tier;
      long index = list.firstBlock(range) + sequence.pulled - list.start(range);
      if (file == null || tier == null || !file.isPrefetchable() || index >= core.blocksIn(file)) {
        sequence.pulled = list.start(range + 1);
      } else if (core.buffers.table.get(file, index) != null) {
        sequence.pulled++;
      } else {
        Place place = tier.placeOf(index << core.blockShift);
        if (place == Place.STORAGE) {
          sequence.scan = sequence.pulled;
          return Step.SATISFIED;
        }
        return place == Place.HELD ? fetch(target, file, tier, index) : Step.BLOCKED;
      }
    }
    return Step.SATISFIED;
  }

  /** Hands a block that nobody is using to its tier, before its buffer is reused. */
  void evicted(Block block, Tier tier, Victim victim) {
    long offset = block.index << core.blockShift;
    int length = (int) Math.min(1 << core.blockShift, block.file.size() - offset);
    long due = victim.isHinted() ? nanosUntil(victim.accessesUntilUse()) : Tier.UNHINTED;
    tier.evicted(offset, block.address, length, due);
  }

  /** Whether a block is in its file's tier, or on its way there. */
  boolean isInTier(CachedFile file, long index) {
    return file.tier != null && file.tier.placeOf(index << core.blockShift) != Place.STORAGE;
  }

  private Step fetch(HintTarget target, CachedFile file, Tier tier, long first) {
    HintSequence sequence = target.sequence;
    if (!tier.device().hasRoom()) {
      return Step.BLOCKED;
    }
    if (!isDue(sequence, file, tier)) {
      return Step.SATISFIED;
    }
    List<Block> blocks = new ArrayList<>();
    long index = first;
    long use = sequence.pulled;
    do {
      Victim victim = core.buffers.cheapest();
      Block block =
          victim == null || Planner.doesHarm(sequence, use, victim)
              ? null
              : core.planner.sponsor(sequence, use, victim, file, index);
      if (block == null) {
        break;
      }
      blocks.add(block);
      use = sequence.nextUse(target, ++index);
    } while (use >= 0
        && use < pullLimit(sequence) + core.clusterBlocks()
        && blocks.size() < core.clusterBlocks()
        && index < core.blocksIn(file)
        && core.buffers.table.get(file, index) == null
        && tier.placeOf(index << core.blockShift) == Place.HELD);
    if (blocks.isEmpty()) {
      return Step.BLOCKED;
    }
    core.fetcher.enqueue(core.fetcher.create(blocks.toArray(new Block[0]), true));
    return Step.FETCHED;
  }

  /** A block that the tier holds takes F_G to fetch, and any other F_D. */
  private boolean isDue(HintSequence sequence, CachedFile file, Tier tier) {
    if (sequence.pulled <= sequence.pullNowUntil) {
      return true;
    }
    if (sequence.cursor < sequence.pullNotBefore) {
      return false;
    }
    Forestall predicate =
        new Forestall(Math.max(file.device.timings().hitNanos(), sequence.accessNanos));
    HintList list = sequence.list;
    long end = Math.min(list.placedEnd(), sequence.pulled + LONGEST_WALK);
    for (long at = sequence.pulled; at < end; at++) {
      int range = list.indexAt(at);
      CachedFile next = list.target(range).file;
      long index = list.firstBlock(range) + at - list.start(range);
      if (next != null && core.buffers.table.get(next, index) == null) {
        boolean held =
            next.tier != null && next.tier.placeOf(index << core.blockShift) == Place.HELD;
        Device from = held ? tier.device() : next.device;
        double latency = from.timings().diskNanos();
        double blocksPerFetch = Math.max(1, from.timings().fetchBytes() / (1 << core.blockShift));
        predicate.add(
            at - sequence.cursor,
            latency + SCHEDULER_LAG_NANOS,
            latency / from.depth() / blocksPerFetch);
        if (predicate.holds()) {
          sequence.pullNowUntil = at;
          return true;
        }
      }
    }
    // Half, because the pace may quicken and more hints may come into view.
    sequence.pullNotBefore = sequence.cursor + (long) Math.ceil(predicate.slack() / 2);
    return false;
  }

  private long pullLimit(HintSequence sequence) {
    return sequence.cursor + core.buffers.capacity() / CACHE_PER_PULL;
  }

  private void extendStint(HintSequence sequence, CachedFile file, long index, boolean continues) {
    Block first = core.buffers.table.get(file, index);
    if (first != null && first.fetch != null) {
      sequence.stintFile = file.id;
      sequence.stintStart = continues ? sequence.stintStart : index;
      sequence.stintEnd = first.fetch.blocks[first.fetch.blocks.length - 1].index + 1;
    }
  }

  private boolean isOnlyInStorage(CachedFile file, long index) {
    return core.buffers.table.get(file, index) == null && !isInTier(file, index);
  }

  private long nanosUntil(double accesses) {
    long counted = core.accesses - paceAccesses;
    if (counted >= ACCESSES_PER_PACE) {
      long now = core.clock.nanos();
      paceNanos += ((double) (now - paceSinceNanos) / counted - paceNanos) / 8;
      paceAccesses = core.accesses;
      paceSinceNanos = now;
    }
    return (long) Math.max(0, accesses * paceNanos);
  }
}
