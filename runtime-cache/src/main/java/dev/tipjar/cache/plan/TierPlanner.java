package dev.tipjar.cache.plan;

import dev.tipjar.cache.device.Device;
import dev.tipjar.cache.hints.HintList;
import dev.tipjar.cache.hints.HintTarget;
import dev.tipjar.cache.hints.Sequence;
import dev.tipjar.cache.io.FetchQueue;
import dev.tipjar.cache.plan.Planner.Step;
import dev.tipjar.cache.store.Block;
import dev.tipjar.cache.store.Buffers;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.Counters;
import dev.tipjar.cache.store.Tier;
import dev.tipjar.cache.store.Tier.Place;
import dev.tipjar.cache.store.Victim;
import dev.tipjar.cache.threads.Clock;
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
final class TierPlanner implements Buffers.Evictions {

  /** A larger run would leave the disks of the other nodes idle. */
  private static final int MAX_STAGED_BYTES = 1 << 20;

  /** Storage keeps a sequential run this long, since to hand it over costs a seek on each side. */
  private static final int DEALT_RUN_BYTES = 2 << 20;

  /** Hits reach the planner this late, so a pull must start that much sooner. */
  private static final double SCHEDULER_LAG_NANOS = 2_000_000;

  /** Bounds the time for which one decision holds the lock. */
  private static final int LONGEST_WALK = 1024;

  /** Pulled blocks take at most this part of the cache, which leaves room for the rest. */
  private static final int CACHE_PER_PULL = 4;

  /** The clock is read once in so many accesses. */
  private static final int ACCESSES_PER_PACE = 256;

  private final Planner planner;
  private final Buffers buffers;
  private final FetchQueue fetches;
  private final Counters counters;
  private final Clock clock;

  /** The mean time from one access to the next, stalls included. */
  private double paceNanos = 100_000;

  private long paceAccesses;
  private long paceSinceNanos;

  TierPlanner(
      Planner planner, Buffers buffers, FetchQueue fetches, Counters counters, Clock clock) {
    this.planner = planner;
    this.buffers = buffers;
    this.fetches = fetches;
    this.counters = counters;
    this.clock = clock;
    paceSinceNanos = clock.nanos();
  }

  /** Finds a missing block a reader. Returns null if the tier has it or has now taken it on. */
  @Nullable Step deal(HintTarget target, CachedFile file, Tier tier, long index, long available) {
    if (isInTier(file, index)) {
      return null;
    }
    Sequence sequence = target.sequence;
    long lookahead = planner.lookahead(sequence, file);
    if (tier.reachBytes() == 0) {
      return planner.fetch(target, file, index, lookahead);
    }
    int most = Math.max(1, MAX_STAGED_BYTES >> buffers.blockShift);
    int run = 1;
    while (run < Math.min(most, available) && isOnlyInStorage(file, index + run)) {
      run++;
    }
    boolean continues = index == sequence.dealtEnd && file.id == sequence.dealtFile;
    boolean keeps =
        continues
            && (run < most
                || (index - sequence.dealtStart) << buffers.blockShift < DEALT_RUN_BYTES);
    Device storage = file.device;
    if (keeps || tier.leavesToStorage(storage.pending(), storage.timings().diskNanos())) {
      Step step = planner.fetch(target, file, index, lookahead);
      if (step == Step.FETCHED) {
        extendDealtRun(sequence, file, index, continues);
      }
      if (step == Step.FETCHED || keeps) {
        return step;
      }
    }
    long offset = index << buffers.blockShift;
    int length = (int) Math.min((long) run << buffers.blockShift, file.size() - offset);
    long due = nanosUntil(sequence.accessesUntil(sequence.scan));
    return tier.stage(offset, length, due) > 0 ? null : Step.BLOCKED;
  }

  /** Queues the next fetch from a tier if it is due. */
  Step pull(Sequence sequence) {
    HintList list = sequence.list;
    long end = Math.min(sequence.scan, pullLimit(sequence));
    sequence.pulled = Math.max(sequence.cursor, Math.min(sequence.pulled, sequence.scan));
    while (sequence.pulled < end) {
      int range = list.indexAt(sequence.pulled);
      HintTarget target = list.target(range);
      CachedFile file = target.file;
      Tier tier = file == null ? null : file.tier;
      long index = list.firstBlock(range) + sequence.pulled - list.start(range);
      if (file == null
          || tier == null
          || !file.isPrefetchable()
          || index >= buffers.blocksIn(file)) {
        sequence.pulled = list.start(range + 1);
      } else if (buffers.table.get(file, index) != null) {
        sequence.pulled++;
      } else {
        Place place = tier.placeOf(index << buffers.blockShift);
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
  @Override
  public void evicted(Block block, Tier tier, Victim victim) {
    long offset = block.index << buffers.blockShift;
    int length = (int) Math.min(1 << buffers.blockShift, block.file.size() - offset);
    long due = victim.isHinted() ? nanosUntil(victim.accessesUntilUse()) : Tier.UNHINTED;
    tier.evicted(offset, block.address, length, due);
  }

  /** Whether a block is in its file's tier, or on its way there. */
  boolean isInTier(CachedFile file, long index) {
    return file.tier != null && file.tier.placeOf(index << buffers.blockShift) != Place.STORAGE;
  }

  private Step fetch(HintTarget target, CachedFile file, Tier tier, long first) {
    Sequence sequence = target.sequence;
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
      Victim victim = buffers.cheapest();
      Block block =
          victim == null || Planner.doesHarm(sequence, use, victim)
              ? null
              : planner.takeBuffer(sequence, use, victim, file, index);
      if (block == null) {
        break;
      }
      blocks.add(block);
      use = sequence.nextUse(target, ++index);
    } while (use >= 0
        && use < pullLimit(sequence) + buffers.fetchBlocks()
        && blocks.size() < buffers.fetchBlocks()
        && index < buffers.blocksIn(file)
        && buffers.table.get(file, index) == null
        && tier.placeOf(index << buffers.blockShift) == Place.HELD);
    if (blocks.isEmpty()) {
      return Step.BLOCKED;
    }
    fetches.prefetch(blocks.toArray(new Block[0]));
    return Step.FETCHED;
  }

  /** A block that the tier holds takes F_G to fetch, and any other F_D. */
  private boolean isDue(Sequence sequence, CachedFile file, Tier tier) {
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
      if (next != null && buffers.table.get(next, index) == null) {
        boolean held =
            next.tier != null && next.tier.placeOf(index << buffers.blockShift) == Place.HELD;
        Device from = held ? tier.device() : next.device;
        double latency = from.timings().diskNanos();
        double blocksPerFetch =
            Math.max(1, from.timings().fetchBytes() / (1 << buffers.blockShift));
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

  private long pullLimit(Sequence sequence) {
    return sequence.cursor + buffers.capacity() / CACHE_PER_PULL;
  }

  private void extendDealtRun(Sequence sequence, CachedFile file, long index, boolean continues) {
    Block first = buffers.table.get(file, index);
    if (first != null && first.fetch != null) {
      sequence.dealtFile = file.id;
      sequence.dealtStart = continues ? sequence.dealtStart : index;
      sequence.dealtEnd = ((first.fetch.offset + first.fetch.length - 1) >> buffers.blockShift) + 1;
    }
  }

  private boolean isOnlyInStorage(CachedFile file, long index) {
    return buffers.table.get(file, index) == null && !isInTier(file, index);
  }

  private long nanosUntil(double accesses) {
    long counted = counters.accesses - paceAccesses;
    if (counted >= ACCESSES_PER_PACE) {
      long now = clock.nanos();
      paceNanos += ((double) (now - paceSinceNanos) / counted - paceNanos) / 8;
      paceAccesses = counters.accesses;
      paceSinceNanos = now;
    }
    return (long) Math.max(0, accesses * paceNanos);
  }
}
