package dev.tipjar.cache;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Fetches the rest of a file or region whose misses have cost more than that would. Its reads never
 * queue: they start only when no hinted read is waiting for the device.
 *
 * <p>Where the kernel keeps pages and has room, the bytes stay there and take no buffer. The misses
 * that follow are then quick, and the file is soon left alone as warm. Elsewhere they go to buffers
 * that are free or worth nothing. The cache's lock guards it.
 */
final class BulkFetcher {
  /** Hints that cost more than this share of the stall that they save are not doing the job. */
  private static final double DEAR_HINTS = 0.1;

  /** The fetch and the misses that pay for it then take about as long as starting to speculate. */
  private static final long NEAR_NANOS = 300_000_000;

  /** When a pattern ends, so many misses are enough to show it. More mean that it goes on. */
  private static final int TURNING_MISSES = 16;

  private final Core core;
  private final HintSource source;
  private final LongSupplier pageRoom;
  private final BulkLedger ledger;
  private final List<BulkSpan> running = new ArrayList<>();
  private final List<BulkSpan> unplaced = new ArrayList<>();

  long limitBytes;

  /** The bytes that it has read or is reading. */
  long spentBytes;

  BulkFetcher(Core core, HintSource source, LongSupplier pageRoom) {
    this.core = core;
    this.source = source;
    this.pageRoom = pageRoom;
    ledger = new BulkLedger(core.blockShift);
  }

  /** Hears of a stall that no hint foresaw. */
  void missed(CachedFile file, long offset, long nanos) {
    boolean hintsSuffice = file.onTrack || file.isMostlyForeseen();
    file.recordForeseen(file.onTrack);
    if (!hintsSuffice) {
      charge(file, offset, nanos, 0);
    } else if (!file.onTrack && mayFetch(file)) {
      BulkLedger.excuse(file);
    }
  }

  /**
   * Hears that the application was held up while hints were sought. The time before, whose yield is
   * known by now, counts as a stall if it ate much of what its hints saved.
   */
  void heldUp(CachedFile file, long offset, long nanos) {
    double savedNanos = file.foreseenSinceHeld * file.device.timings().diskNanos();
    if (file.heldNanos > savedNanos * DEAR_HINTS) {
      charge(file, offset, file.heldNanos, file.foreseenSinceHeld);
    }
    file.heldNanos = nanos;
    file.foreseenSinceHeld = 0;
  }

  /**
   * Hears of a stall on a device where each scattered read costs {@code gapNanos}, hinted or not.
   */
  void waitedDespiteHints(CachedFile file, long offset, long gapNanos) {
    boolean busy = file.sweep != null || (file.bulk != null && file.bulk.running);
    Sweep sweep =
        busy || file.cannotBeSwept || !mayFetch(file)
            ? null
            : Sweep.ifWorthwhile(file, gapNanos, core.blockShift, core.clock.nanos());
    if (sweep != null) {
      file.sweep = sweep;
      sweep.span.lastMissOffset = offset;
      start(sweep.span);
    }
  }

  private void charge(CachedFile file, long offset, long nanos, int spared) {
    if (!file.isDisclosed() && file.sweep == null && mayFetch(file)) {
      start(ledger.charge(file, offset, nanos, spared, core.clock.nanos()));
    }
  }

  private void start(@Nullable BulkSpan span) {
    if (span != null) {
      span.running = true;
      (span.landing == null ? unplaced : running).add(span);
      core.runner.wake();
    }
  }

  /** Adds the reads that can start now to the tasks. */
  void plan(List<Runnable> tasks) {
    while (!unplaced.isEmpty()) {
      tasks.add(placing(unplaced.remove(unplaced.size() - 1)));
    }
    for (int i = 0; i < running.size(); i++) {
      BulkSpan span = running.get(i);
      if (!advance(span, tasks)) {
        stop(span);
        running.remove(i--);
      }
    }
  }

  /**
   * Hears that a read found its file closed. The next miss, if there is one, takes up from here.
   */
  void unavailable(Fetch fetch, BulkSpan span) {
    spentBytes -= fetch.length;
    span.next = Math.min(span.next, fetch.offset);
    if (running.remove(span)) {
      stop(span);
    }
  }

  /** Whether a file is being fetched, or soon will be if its misses go on. Takes no lock. */
  boolean isNear(CachedFile file) {
    BulkSpan whole = file.bulk;
    return whole != null
        && whole.rounds == 0
        && whole.misses + whole.excused >= 2
        && source.isEnabled()
        && !file.isDisclosed()
        && (!file.isMostlyForeseen() || (file.heldNanos == 0 && whole.excused < TURNING_MISSES))
        && whole.restBytes() <= limitBytes - spentBytes
        && (whole.running || whole.isWithin(NEAR_NANOS));
  }

  private static void stop(BulkSpan span) {
    span.running = false;
    Sweep sweep = sweepOf(span);
    if (sweep != null) {
      span.file.sweep = null;
      span.file.stalledSinceSweepNanos = 0;
      sweep.release();
    }
  }

  static @Nullable Sweep sweepOf(BulkSpan span) {
    Sweep sweep = span.file.sweep;
    return sweep != null && sweep.span == span ? sweep : null;
  }

  private boolean mayFetch(CachedFile file) {
    return source.isEnabled()
        && core.depthLimit > 0
        && limitBytes - spentBytes >= 1L << core.blockShift
        && file.isPrefetchable();
  }

  /** Returns false once the span needs no more reads for now. */
  private boolean advance(BulkSpan span, List<Runnable> tasks) {
    while (true) {
      long unfetched = ledger.skipFetched(span);
      span.next =
          span.landing == Landing.JVM
              ? core.buffers.firstMissing(span.file, unfetched)
              : core.buffers.nextForPages(span.file, unfetched);
      Sweep sweep = sweepOf(span);
      if (sweep != null && span.file.cannotBeSwept) {
        return false;
      } else if (sweep != null && span.restBytes() == 0) {
        if (!sweep.extend()) {
          return false;
        } else if (span.restBytes() == 0) {
          if (span.file.runs.isEmpty()) {
            sweep.release();
          }
          return true;
        }
      }
      if (span.restBytes() == 0) {
        span.settle();
        return false;
      } else if (!mayFetch(span.file) || !span.hasPaidForRest()) {
        return false;
      } else if (!hasRoom(span)) {
        return true;
      }
      Fetch fetch = span.landing == Landing.JVM ? intoBuffers(span) : intoPages(span);
      if (fetch == null) {
        span.settle();
        return false;
      }
      fetch.bulk = span;
      span.next += fetch.length;
      spentBytes += fetch.length;
      tasks.add(core.fetcher.startLarge(fetch, source));
    }
  }

  /** Blocks that the tier holds are read from there, so it must have room too. */
  private boolean hasRoom(BulkSpan span) {
    Tier tier = span.landing == Landing.JVM ? span.file.tier : null;
    Sweep sweep = sweepOf(span);
    if (sweep != null) {
      // The application waits for it, so it does not give way to queued prefetches.
      return !sweep.awaitsOtherReads(core.clock.nanos())
          && span.file.device.bandwidth().hasRoom()
          && Run.hasRoomAt(span.file, span.next);
    }
    return core.fetcher.isFreeForLargeRead(span.file, span.next)
        && (tier == null || tier.device().isFreeForLargeRead(core.depthLimit));
  }

  private int nextLength(BulkSpan span, long most) {
    long affordable = (limitBytes - spentBytes) >> core.blockShift << core.blockShift;
    return (int) Math.min(Math.min(most, affordable), span.restBytes());
  }

  private Fetch intoPages(BulkSpan span) {
    long most = Math.max(Fetcher.LARGE_READ_BYTES, 1L << core.blockShift);
    return core.fetcher.createForPages(span.file, span.next, nextLength(span, most));
  }

  /** Null if every buffer holds something of value. */
  private @Nullable Fetch intoBuffers(BulkSpan span) {
    CachedFile file = span.file;
    long end = span.next + nextLength(span, (long) core.clusterBlocks() << core.blockShift);
    List<Block> blocks = new ArrayList<>();
    for (long index = span.next >> core.blockShift; index << core.blockShift < end; index++) {
      Victim victim = core.buffers.table.get(file, index) == null ? core.buffers.cheapest() : null;
      Block block =
          victim != null && isWorthless(victim, file)
              ? core.buffers.take(victim, file, index)
              : null;
      if (block == null) {
        break;
      }
      block.source = source;
      source.prefetchedBlocks++;
      blocks.add(block);
    }
    return blocks.isEmpty() ? null : core.fetcher.create(blocks.toArray(new Block[0]), true);
  }

  private static boolean isWorthless(Victim victim, CachedFile file) {
    Block block = victim.block();
    return block == null || (victim.cost() == 0 && !victim.isHinted() && block.file != file);
  }

  /** A task that finds out where a span's bytes can stay, which takes I/O. */
  private Runnable placing(BulkSpan span) {
    long missedOffset = span.lastMissOffset;
    return new Runnable() {
      @Override
      public void run() {
        long room =
            PageProbe.keepsPages(span.file, missedOffset, core.clock) ? pageRoom.getAsLong() : 0;
        synchronized (core) {
          place(span, room);
        }
        core.schedule();
      }
    };
  }

  private void place(BulkSpan span, long pageRoomBytes) {
    long bytes = Math.min(span.restBytes(), limitBytes - spentBytes);
    if (bytes <= pageRoomBytes) {
      span.landing = Landing.KERNEL;
    } else if (span.file.landing() == Landing.JVM && bytes <= core.capacityBytes) {
      span.landing = Landing.JVM;
    }
    if (span.landing == null) {
      span.file.cannotBeSwept |= sweepOf(span) != null;
      span.settle();
      stop(span);
    } else {
      span.file.bulkFetched = true;
      running.add(span);
    }
  }
}
