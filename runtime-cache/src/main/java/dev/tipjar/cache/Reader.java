package dev.tipjar.cache;

import dev.tipjar.cache.memory.Memory;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Answers reads on the application's thread. A hit takes no lock. Otherwise the read pins its
 * blocks, and for each that is not there joins the fetch in flight, takes over a queued one, or
 * reads it itself, so a demand never waits in a queue.
 */
final class Reader {
  /** A large read is pinned and fetched this much at a time. */
  private static final int SPAN_BYTES = 4 << 20;

  private static final int HITS_PER_TIMING = 64;

  private final Core core;

  /** A benign race: it only picks which hits are timed. */
  private int hits;

  Reader(Core core) {
    this.core = core;
  }

  /** Returns false if the bytes could not be had; the destination may then be partly written. */
  boolean read(
      CachedFile file,
      long offset,
      int length,
      byte @Nullable [] array,
      long at,
      AccessObserver observer) {
    long spanBytes = Math.min(SPAN_BYTES, core.capacityBytes / 4);
    Outcome worst = Outcome.HIT;
    boolean unnoted =
        core.notes.canSpare(file) && copyResident(file, offset, length, array, at, true);
    for (int done = unnoted ? length : 0; done < length; ) {
      int part = (int) Math.min(length - done, spanBytes);
      Access access =
          Access.of(file, offset + done, part, Outcome.HIT, core.clock.nanos(), observer);
      if (copyResident(file, access.offset(), part, array, at + done, false)) {
        timeHit(access);
        core.notes.post(access);
      } else {
        Outcome outcome = stall(access, array, at + done);
        if (outcome == null) {
          return false;
        }
        worst = outcome.compareTo(worst) > 0 ? outcome : worst;
      }
      done += part;
    }
    if (file.retired) {
      return false;
    }
    core.counters.countRead(worst);
    core.counters.servedBytes.add(length);
    return true;
  }

  /** A read that no hint foresaw may be urgent, and does not wait. */
  void awaitSweep(CachedFile file, long offset, int length) {
    Latch reached = null;
    synchronized (core) {
      core.notes.drain();
      Sweep sweep = file.sweep;
      if (sweep != null
          && !file.cannotBeSwept
          && core.hints.foresee(file, offset >> core.blockShift)) {
        reached = sweep.reaching(Math.min(offset + length, file.size()));
      }
    }
    if (reached != null) {
      long start = core.clock.nanos();
      core.runner.wake();
      if (!core.runner.await(reached)) {
        synchronized (core) {
          file.cannotBeSwept = true;
        }
        core.runner.wake();
      }
      file.stalled();
      core.stalled(file, core.clock.nanos() - start);
    }
  }

  /** What a read would find now. Takes no lock, so the answer may already be stale. */
  Outcome probe(CachedFile file, long offset, int length) {
    Outcome outcome = Outcome.HIT;
    long last = (offset + length - 1) >> core.blockShift;
    for (long index = offset >> core.blockShift; index <= last; index++) {
      Block block = core.buffers.table.get(file, index);
      if (block == null) {
        return Outcome.MISS;
      }
      outcome = block.ready ? outcome : Outcome.LATE;
    }
    return outcome;
  }

  /**
   * Copies a range if all of it is here. Takes no lock.
   *
   * @param unnoted whether no note will follow; the blocks are then marked as touched, and one that
   *     was prefetched and is still unread is refused, since its source must get the credit
   */
  boolean copyResident(
      CachedFile file, long offset, int length, byte @Nullable [] array, long at, boolean unnoted) {
    long last = (offset + length - 1) >> core.blockShift;
    for (long index = offset >> core.blockShift; index <= last; index++) {
      Block block = core.buffers.table.get(file, index);
      if (block == null || !block.ready || (unnoted && block.source != null) || !block.pin()) {
        return false;
      }
      if (unnoted && !block.touched) {
        block.touched = true;
      }
      copy(block, offset, length, array, at);
      block.unpin();
    }
    return true;
  }

  private @Nullable Outcome stall(Access read, byte @Nullable [] array, long at) {
    long first = read.offset() >> core.blockShift;
    long last = (read.offset() + read.length() - 1) >> core.blockShift;
    Block[] blocks = new Block[(int) (last - first + 1)];
    Outcome outcome;
    Fetch own;
    boolean wake;
    synchronized (core) {
      core.notes.drain();
      outcome = probe(read.file(), read.offset(), read.length());
      if (read.file().retired || !pinAll(read.file(), first, blocks)) {
        return null;
      }
      own = demandMissing(blocks);
      if (outcome == Outcome.MISS) {
        // Sources hear of a miss before it is read, so that their prefetches overlap it.
        core.notes.apply(read.with(outcome));
      }
      wake = core.planner.hasWork() || read.file().device.hasQueued();
    }
    if (wake) {
      core.runner.wake();
    }
    if (own != null) {
      perform(own);
    }
    boolean complete = true;
    for (Block block : blocks) {
      complete = complete && arrives(block);
      if (complete) {
        copy(block, read.offset(), read.length(), array, at);
      }
      block.unpin();
    }
    long stallNanos = core.clock.nanos() - read.startNanos();
    core.stalled(read.file(), stallNanos);
    if (core.isSlow(stallNanos, read.length())) {
      core.considerSweep(read.file(), read.offset());
    }
    if (complete && outcome != Outcome.MISS) {
      core.notes.post(read.with(outcome));
    }
    return complete ? outcome : null;
  }

  /** Pins the blocks that exist, and only then finds buffers for the rest, lest they be ejected. */
  private boolean pinAll(CachedFile file, long first, @Nullable Block[] blocks) {
    for (int i = 0; i < blocks.length; i++) {
      Block block = core.buffers.table.get(file, first + i);
      blocks[i] = block != null && block.pin() ? block : null;
    }
    boolean pinned = true;
    for (int i = 0; i < blocks.length && pinned; i++) {
      if (blocks[i] == null) {
        blocks[i] = core.buffers.takeForDemand(file, first + i);
        pinned = blocks[i] != null;
      }
    }
    for (int i = 0; i < blocks.length && !pinned; i++) {
      Block block = blocks[i];
      if (block != null) {
        block.unpin();
        if (isUnasked(block)) {
          core.buffers.drop(block);
        }
      }
    }
    return pinned;
  }

  /**
   * Starts the first missing blocks, for the caller to perform, and queues the others. All are
   * queued if they must not overtake the reads just before them.
   */
  private @Nullable Fetch demandMissing(Block[] blocks) {
    Fetch own = null;
    boolean first = true;
    for (int from = 0; from < blocks.length; ) {
      int to = from;
      while (to < blocks.length && to - from < core.clusterBlocks() && isUnasked(blocks[to])) {
        blocks[to++].pin();
      }
      if (to > from) {
        Fetch fetch = core.fetcher.create(Arrays.copyOfRange(blocks, from, to), false);
        if (first && (core.depthLimit == 0 || Run.hasRoomForDemandAt(fetch.file, fetch.offset))) {
          own = fetch;
          fetch.device.recordDemand();
          core.fetcher.start(fetch);
        } else {
          core.fetcher.enqueue(fetch);
        }
        first = false;
      }
      from = Math.max(to, from + 1);
    }
    return own;
  }

  private static boolean isUnasked(Block block) {
    return !block.ready && block.fetch == null;
  }

  private boolean arrives(Block block) {
    if (block.ready) {
      return true;
    }
    Fetch fetch;
    boolean takenOver;
    synchronized (core) {
      fetch = block.fetch;
      takenOver = fetch != null && fetch.isQueued();
      if (fetch != null && takenOver) {
        core.fetcher.start(fetch);
      }
    }
    if (fetch != null && takenOver) {
      perform(fetch);
    } else if (fetch != null) {
      core.runner.await(fetch.ended);
    }
    return block.ready;
  }

  /** The application's thread starts no workers, so it leaves what follows to the scheduler. */
  private void perform(Fetch fetch) {
    core.fetcher.perform(fetch);
    // Read without the lock, just after it was held: whoever adds work later wakes it too.
    if (core.planner.hasWork() || fetch.device.hasQueued()) {
      core.runner.wake();
    }
  }

  private void copy(Block block, long offset, int length, byte @Nullable [] array, long at) {
    long blockStart = block.index << core.blockShift;
    long from = Math.max(offset, blockStart);
    long to = Math.min(offset + length, blockStart + (1L << core.blockShift));
    Memory.copy(block.address + from - blockStart, array, at + from - offset, (int) (to - from));
  }

  private void timeHit(Access access) {
    if (++hits % HITS_PER_TIMING == 0) {
      long blocks = Math.max(1, access.length() >> core.blockShift);
      long nanos = (core.clock.nanos() - access.startNanos()) / blocks;
      if (nanos > 0) {
        // A benign race on a running mean.
        access.file().device.timings().recordHit(nanos);
      }
    }
  }
}
