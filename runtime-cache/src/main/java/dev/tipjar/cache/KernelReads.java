package dev.tipjar.cache;

/**
 * Accounts for reads that the kernel answered. Their blocks are not in this cache's memory, so the
 * time that a read took is the only evidence of what the kernel holds.
 */
final class KernelReads {
  /** A page-cache read that takes this long was held up by something else. */
  private static final long REREAD_NANOS = 100_000;

  private final Core core;

  KernelReads(Core core) {
    this.core = core;
  }

  void record(Access access, long nanos) {
    CachedFile file = access.file();
    boolean slow = core.isSlow(nanos, access.length());
    if (access.outcome() == Outcome.HIT) {
      long limit = Math.max(REREAD_NANOS, (long) file.device.timings().diskNanos() / 2);
      boolean kept = nanos < limit + access.length();
      file.device.recordReread(kept);
      if (kept) {
        core.counters.countRead(Outcome.HIT);
        core.counters.pageCacheHits.increment();
        core.notes.post(access);
        return;
      }
    }
    core.counters.countRead(access.outcome() == Outcome.LATE ? Outcome.LATE : Outcome.MISS);
    if (slow) {
      core.stalled(file, nanos);
      core.considerSweep(file, access.offset());
    }
    boolean wake;
    synchronized (core) {
      core.notes.drain();
      if (access.outcome() == Outcome.MISS && !file.retired) {
        recordMiss(access, nanos, slow);
      }
      core.notes.apply(access);
      wake = core.planner.hasWork() && !file.isWarm();
    }
    if (wake) {
      core.runner.wake();
    }
  }

  private void recordMiss(Access access, long nanos, boolean slow) {
    CachedFile file = access.file();
    long first = access.offset() >> core.blockShift;
    long last = (access.offset() + access.length() - 1) >> core.blockShift;
    if (slow) {
      file.device.recordKernelMiss(nanos, access.length());
      core.missed(file, access.offset(), nanos);
    }
    if (slow || last != file.lastBlock) {
      file.recordRead(slow);
    }
    if (file.landing() != Landing.KERNEL || file.isWarm()) {
      return;
    }
    long end = Math.min(last + 1, first + core.buffers.capacity() / 4);
    for (long index = first; index < end; index++) {
      Block block =
          core.buffers.table.get(file, index) == null
              ? core.buffers.takeForDemand(file, index)
              : null;
      if (block != null) {
        block.ready = true;
        block.unpin();
      }
    }
  }
}
