package dev.tipjar.cache;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.tipjar.cache.event.ReadEvent;
import dev.tipjar.cache.event.ReadListener;
import dev.tipjar.cache.hints.Sequences;
import dev.tipjar.cache.io.Fetch;
import dev.tipjar.cache.io.Fetcher;
import dev.tipjar.cache.memory.Memory;
import dev.tipjar.cache.plan.Sweep;
import dev.tipjar.cache.store.Block;
import dev.tipjar.cache.store.BlockTable;
import dev.tipjar.cache.store.Buffers;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.Counters;
import dev.tipjar.cache.store.Outcome;
import dev.tipjar.cache.store.Settings;
import dev.tipjar.cache.strategy.Chooser;
import dev.tipjar.cache.threads.Clock;
import dev.tipjar.cache.threads.Latch;
import dev.tipjar.cache.threads.Runner;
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

  /** Reading the clock again would add a tenth to a hit. */
  private static final int HITS_PER_TIMING = 64;

  private final Object lock;
  private final Clock clock;
  private final Runner runner;
  private final Counters counters;
  private final ReadEvents events;
  private final BlockTable table;
  private final int blockShift;

  @GuardedBy("lock")
  private final Buffers buffers;

  @GuardedBy("lock")
  private final Sequences sequences;

  @GuardedBy("lock")
  private final Fetcher fetcher;

  /** A benign race: it only picks which hits are timed. */
  private int hits;

  Reader(
      Object lock,
      Clock clock,
      Runner runner,
      Counters counters,
      ReadEvents events,
      Buffers buffers,
      Sequences sequences,
      Fetcher fetcher) {
    this.lock = lock;
    this.clock = clock;
    this.runner = runner;
    this.counters = counters;
    this.events = events;
    this.buffers = buffers;
    this.sequences = sequences;
    this.fetcher = fetcher;
    table = buffers.table;
    blockShift = buffers.blockShift;
  }

  /** Returns false if the bytes could not be had; the destination may then be partly written. */
  boolean read(
      CachedFile file,
      long offset,
      int length,
      byte @Nullable [] array,
      long at,
      ReadListener listener) {
    @SuppressWarnings("GuardedBy") // The capacity is volatile.
    long spanBytes = Math.min(SPAN_BYTES, buffers.capacityBytes() / 4);
    Outcome worst = Outcome.HIT;
    boolean unreported =
        events.canSpareHitsOf(file)
            ? copyResident(file, offset, length, array, at, true)
            : staysInBlock(file, offset, length)
                && events.canSpareRepeatsOf(file)
                && copyResident(file, offset, length, array, at, false);
    for (int done = unreported ? length : 0; done < length; ) {
      int part = (int) Math.min(length - done, spanBytes);
      ReadEvent access = ReadEvent.ofHits(file, offset + done, part, 1, clock.nanos(), listener);
      if (copyResident(file, access.offset(), part, array, at + done, false)) {
        timeHit(access);
        events.post(access);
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
    counters.countRead(worst);
    counters.servedBytes.add(length);
    return true;
  }

  /**
   * Waits for a sweep to reach a hinted read. One that no hint foresaw may be urgent, and goes on.
   */
  void awaitSweep(CachedFile file, long offset, int length) {
    Sweep sweep;
    Latch reached = null;
    synchronized (lock) {
      events.drain();
      sweep = Chooser.sweepOf(file);
      if (sweep != null && sequences.foresee(file, offset >> blockShift)) {
        reached = sweep.reaching(Math.min(offset + length, file.size()));
      }
    }
    if (sweep != null && reached != null) {
      long start = clock.nanos();
      runner.wake();
      if (!runner.await(reached)) {
        synchronized (lock) {
          sweep.refuse();
        }
        runner.wake();
      }
      file.stalled();
      counters.stallNanos.add(clock.nanos() - start);
    }
  }

  /** Whether a read lacks a block, and would overtake no fetch of an earlier one. Takes no lock. */
  boolean lacksBlock(CachedFile file, long offset, int length) {
    long last = (offset + length - 1) >> blockShift;
    for (long index = offset >> blockShift; index <= last; index++) {
      Block block = table.get(file, index);
      if (block == null || !block.ready) {
        return block == null;
      }
    }
    return false;
  }

  /** What a read would find now. Takes no lock, so the answer may already be stale. */
  Outcome probe(CachedFile file, long offset, int length) {
    Outcome outcome = Outcome.HIT;
    long last = (offset + length - 1) >> blockShift;
    for (long index = offset >> blockShift; index <= last; index++) {
      Block block = table.get(file, index);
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
   * @param unreported whether no event will follow; the blocks are then marked as touched, and one
   *     that was prefetched and is still unread is refused, since its source must get the credit
   */
  boolean copyResident(
      CachedFile file,
      long offset,
      int length,
      byte @Nullable [] array,
      long at,
      boolean unreported) {
    long last = (offset + length - 1) >> blockShift;
    for (long index = offset >> blockShift; index <= last; index++) {
      Block block = table.get(file, index);
      if (block == null || !block.ready || (unreported && block.source != null) || !block.pin()) {
        return false;
      }
      if (unreported && !block.touched) {
        block.touched = true;
      }
      copy(block, offset, length, array, at);
      block.unpin();
    }
    return true;
  }

  /**
   * Whether a read goes on from a long run within one block, and so tells nobody anything new. The
   * exact length of a short record does matter, and so does reaching the end of the file.
   */
  private boolean staysInBlock(CachedFile file, long offset, int length) {
    if (offset != file.readRunEnd) {
      file.readRunStart = offset;
    }
    file.readRunEnd = offset + length;
    long block = (offset - 1) >> blockShift;
    return offset - file.readRunStart > Settings.LARGE_READ_BYTES
        && block == (offset + length - 1) >> blockShift
        && block != (file.size() - 1) >> blockShift;
  }

  private @Nullable Outcome stall(ReadEvent read, byte @Nullable [] array, long at) {
    long first = read.offset() >> blockShift;
    long last = (read.offset() + read.length() - 1) >> blockShift;
    Block[] blocks = new Block[(int) (last - first + 1)];
    Outcome outcome;
    Fetch own;
    boolean wake;
    synchronized (lock) {
      events.drain();
      outcome = probe(read.file(), read.offset(), read.length());
      if (read.file().retired || !pinAll(read.file(), first, blocks)) {
        return null;
      }
      own = demandMissing(blocks);
      if (outcome == Outcome.MISS) {
        events.announce(read.with(outcome, 0));
      }
      wake = !sequences.changed().isEmpty() || read.file().device.hasQueued();
    }
    if (wake) {
      runner.wake();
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
    long stallNanos = clock.nanos() - read.startNanos();
    counters.stallNanos.add(stallNanos);
    if (complete && outcome == Outcome.MISS) {
      // Where other threads fetched a part, the cache's own time cannot be told from the wait.
      long readNanos =
          own != null && own.blocks.length == blocks.length ? own.readNanos() : stallNanos;
      events.applyNow(read.with(outcome, stallNanos), stallNanos - readNanos);
    } else if (complete) {
      events.post(read.with(outcome, stallNanos));
    }
    return complete ? outcome : null;
  }

  /** Pins the blocks that exist, and only then finds buffers for the rest, lest they be ejected. */
  @GuardedBy("lock")
  private boolean pinAll(CachedFile file, long first, @Nullable Block[] blocks) {
    for (int i = 0; i < blocks.length; i++) {
      Block block = table.get(file, first + i);
      blocks[i] = block != null && block.pin() ? block : null;
    }
    boolean pinned = true;
    for (int i = 0; i < blocks.length && pinned; i++) {
      if (blocks[i] == null) {
        blocks[i] = buffers.takeForDemand(file, first + i);
        pinned = blocks[i] != null;
      }
    }
    for (int i = 0; i < blocks.length && !pinned; i++) {
      Block block = blocks[i];
      if (block != null) {
        block.unpin();
        if (isUnasked(block)) {
          buffers.drop(block);
        }
      }
    }
    return pinned;
  }

  /**
   * Starts the first missing blocks, for the caller to perform, and queues the others. All are
   * queued if they must not overtake the reads just before them.
   */
  @GuardedBy("lock")
  private @Nullable Fetch demandMissing(Block[] blocks) {
    Fetch own = null;
    boolean first = true;
    for (int from = 0; from < blocks.length; ) {
      int to = from;
      while (to < blocks.length && to - from < buffers.fetchBlocks() && isUnasked(blocks[to])) {
        blocks[to++].pin();
      }
      if (to > from) {
        Fetch fetch = fetcher.create(Arrays.copyOfRange(blocks, from, to), false);
        if (first
            && (fetcher.depthLimit() == 0 || fetch.file.runs.hasRoomForDemandAt(fetch.offset))) {
          own = fetch;
          fetch.device.recordDemand();
          fetcher.start(fetch);
        } else {
          fetcher.enqueue(fetch);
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
    synchronized (lock) {
      fetch = (Fetch) block.fetch;
      takenOver = fetch != null && fetch.isQueued();
      if (fetch != null && takenOver) {
        fetcher.start(fetch);
      }
    }
    if (fetch != null && takenOver) {
      perform(fetch);
    } else if (fetch != null) {
      runner.await(fetch.ended);
    }
    return block.ready;
  }

  /** The application's thread starts no workers, so it leaves what follows to the scheduler. */
  private void perform(Fetch fetch) {
    fetch.perform();
    boolean wake;
    synchronized (lock) {
      fetch.finish();
      wake = !sequences.changed().isEmpty() || fetch.device.hasQueued();
    }
    if (wake) {
      runner.wake();
    }
  }

  private void copy(Block block, long offset, int length, byte @Nullable [] array, long at) {
    long blockStart = block.index << blockShift;
    long from = Math.max(offset, blockStart);
    long to = Math.min(offset + length, blockStart + (1L << blockShift));
    Memory.copy(block.address + from - blockStart, array, at + from - offset, (int) (to - from));
  }

  private void timeHit(ReadEvent access) {
    if (++hits % HITS_PER_TIMING == 0) {
      long blocks = Math.max(1, access.length() >> blockShift);
      long nanos = (clock.nanos() - access.startNanos()) / blocks;
      if (nanos > 0) {
        // A benign race on a running mean.
        access.file().device.timings().recordHit(nanos);
      }
    }
  }
}
