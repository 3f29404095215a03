package dev.tipjar.cache;

import org.jctools.queues.atomic.MpscAtomicArrayQueue;

/**
 * Carries reads to the policy. A hit leaves a note in a queue and goes on; whoever next holds the
 * cache's lock, usually the scheduler, applies the notes in order.
 */
final class Accesses {
  private static final int QUEUE_LENGTH = 1024;

  /** A reader that outruns the scheduler's regular look wakes it after this many bytes. */
  private static final int WAKE_BYTES = 128 << 10;

  private final Core core;
  private final MpscAtomicArrayQueue<Access> notes = new MpscAtomicArrayQueue<>(QUEUE_LENGTH);

  /** A benign race: a lost update delays a wake-up. */
  private int unseenBytes;

  Accesses(Core core) {
    this.core = core;
  }

  /**
   * Whether a hit can go without a note, and so without allocating or waking anyone: its file has
   * needed no storage for a long while, and no cursor or recorder must see every read.
   */
  boolean canSpare(CachedFile file) {
    return (file.isAllAtHand() || file.isWarm()) && !file.isForetold() && core.observers.isEmpty();
  }

  /** Called without the lock. No note is lost, since cursors must see every read. */
  void post(Access access) {
    if (!notes.offer(access)) {
      synchronized (core) {
        drain();
        apply(access);
      }
    }
    unseenBytes += Math.min(WAKE_BYTES, Math.max(access.length(), 512));
    if (unseenBytes >= WAKE_BYTES || access.outcome() != Outcome.HIT) {
      unseenBytes = 0;
      core.runner.wake();
    } else {
      core.runner.wakeSoon();
    }
  }

  /** Applies the waiting notes, and no more than fit the queue, so that readers cannot hold it. */
  void drain() {
    for (int i = 0; i < QUEUE_LENGTH; i++) {
      Access access = notes.poll();
      if (access == null) {
        return;
      }
      apply(access);
    }
  }

  void apply(Access access) {
    CachedFile file = access.file();
    if (file.retired) {
      return;
    }
    long end = access.offset() + access.length();
    long first = access.offset() >> core.blockShift;
    long last = (end - 1) >> core.blockShift;
    long firstNew = first == file.lastBlock ? first + 1 : first;
    file.lastBlock = last;
    boolean foreseen = false;

    for (long index = first; index <= last; index++) {
      Block block = core.buffers.table.get(file, index);
      if (block != null && block.source != null) {
        foreseen |= block.sponsor != null;

        markUsed(block, block.source);
      }
    }
    file.recordAtHand(
        access.outcome() == Outcome.HIT && !foreseen && file.landing() == Landing.JVM);
    if (foreseen) {
      file.recordForeseen(true);
    }
    core.accesses += last - firstNew + 1;
    file.pace.record(last - firstNew + 1, access.startNanos());
    file.device.pace().record(last - firstNew + 1, access.startNanos());
    boolean endsInsideBlock = end < Math.min((last + 1) << core.blockShift, file.size());
    boolean disclosed = core.hints.follow(access, first, last, endsInsideBlock);
    for (long index = firstNew; index <= last && !disclosed; index++) {
      core.unhintedRate.record(core.accesses);
      core.buffers.recordUnhinted(file, index, core.buffers.table.get(file, index));
    }
    access.observer().observe(access, disclosed);
    for (int i = 0; i < core.observers.size(); i++) {
      core.observers.get(i).observe(access, disclosed);
    }
  }

  private void markUsed(Block block, HintSource source) {
    HintSequence sponsor = block.sponsor;
    source.recordUsed(sponsor == null);
    if (sponsor != null) {

      // Moving the cursor takes this back, unless the read was out of order.
      sponsor.slack++;
      core.planner.consider(sponsor);
    }
    block.source = null;
    block.releaseSponsor();
  }
}
