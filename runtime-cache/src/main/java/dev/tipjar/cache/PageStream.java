package dev.tipjar.cache;

import dev.tipjar.cache.device.Pace;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs ahead of one long sequential reader in the kernel's page cache. Such a reader can take
 * hundreds of megabytes a second, at which rate valuing and copying each block costs more than the
 * waiting that is left, and its blocks would only flush the cache.
 *
 * <p>{@link #follows} takes no lock for most reads. Threads that race there break the run, which
 * only ends the stream. The cache's lock guards the rest.
 */
public final class PageStream {
  /** Up to here a run is left to the hint sources. */
  private static final long PROOF_BYTES = 4 << 20;

  /** Smaller reads gain more from being spared their system calls. */
  private static final int SMALLEST_READ_BYTES = 4096;

  /** Larger ones gain more from being split. */
  private static final int LARGEST_READ_BYTES = 1 << 20;

  private static final long FURTHEST_BYTES = 32 << 20;

  /** It leads by this fraction of the run at most, which bounds its waste. */
  private static final int RUN_PER_LEAD = 10;

  /** A young run may lead by more, until it has as much as a device takes in flight. */
  private static final int EARLY_RUN_PER_LEAD = 4;

  private static final long EARLY_LEAD_BYTES = 8 << 20;

  private enum Pages {
    UNKNOWN,
    BEING_PROBED,
    KEPT,
    NOT_KEPT
  }

  private final Core core;
  private final HintSource source;

  // The reader's side.
  private long runStart;
  private long runEnd = -1;
  private long reportedEnd;
  private volatile boolean leading;

  private Pages pages = Pages.UNKNOWN;
  private @Nullable CachedFile file;
  private long next;
  private long limit;
  private long unreadBlocks;
  private final Pace pace = new Pace();

  PageStream(Core core, HintSource source) {
    this.core = core;
    this.source = source;
  }

  /** Hears of a read that is about to be made, and returns whether it is running ahead of it. */
  public boolean follows(CachedFile version, long offset, int length) {
    boolean split = length > LARGEST_READ_BYTES && !isLeftToClient(version);
    if (offset != runEnd || length < SMALLEST_READ_BYTES || split) {
      runStart = offset + length;
      reportedEnd = runStart;
      stop();
    }
    runEnd = offset + length;
    if (runEnd - runStart >= PROOF_BYTES && runEnd - reportedEnd >= Fetcher.LARGE_READ_BYTES) {
      extend(version, offset, runEnd - reportedEnd);
      reportedEnd = runEnd;
    }
    return leading;
  }

  /** Whether it was running ahead of the last read. */
  public boolean isLeading() {
    return leading;
  }

  /** Counts a read that it had run ahead of, and that the kernel answered in the given time. */
  public void answered(long nanos, long bytes) {
    boolean late = core.isSlow(nanos, bytes);
    CachedFile of = file;
    boolean unaided = of != null && isLeftToClient(of);
    core.counters.countRead(!late ? Outcome.HIT : unaided ? Outcome.MISS : Outcome.LATE);
    (late ? core.counters.stallNanos : core.counters.pageCacheHits).add(late ? nanos : 1);
  }

  /** Starts no more reads until a new run has proved itself. */
  public void stop() {
    if (leading) {
      synchronized (core) {
        leading = false;
        unreadBlocks = 0;
        core.streams.remove(this);
      }
    }
  }

  private void extend(CachedFile version, long offset, long passedBytes) {
    boolean probes;
    synchronized (core) {
      if (!suits(version)) {
        stop();
        return;
      }
      probes = pages == Pages.UNKNOWN;
      pages = probes ? Pages.BEING_PROBED : pages;
      if (pages == Pages.KEPT) {
        lead(version, offset, passedBytes);
      }
    }
    if (probes) {
      core.runner.execute(probing(version, offset - 1));
    } else if (leading) {
      core.runner.wakeSoon();
    }
  }

  /** Where the mount's client streams by itself, the reads pass by with nothing running ahead. */
  private static boolean isLeftToClient(CachedFile version) {
    return version.device.runWindow().isLeftToClient();
  }

  private boolean suits(CachedFile version) {
    return source.isEnabled()
        && !core.linear
        && !core.mustSeeEveryRead(version)
        && !version.isForetold()
        && version.isPrefetchable();
  }

  private void lead(CachedFile version, long offset, long passedBytes) {
    long used = Math.min(unreadBlocks, passedBytes >> core.blockShift);
    unreadBlocks -= used;
    source.usedBlocks += used;
    file = version;
    next = leading ? Math.max(next, offset) : offset;
    if (isLeftToClient(version)) {
      version.device.runWindow().recordProgress(passedBytes);
      core.fetcher.probeIfWanted(version);
      next = runEnd;
    }
    pace.record(passedBytes, core.clock.nanos());
    long pacedBytes = pace.allowance(version.device.timings().diskNanos());
    long runBytes = runEnd - runStart;
    long provenBytes =
        Math.max(
            Math.min(EARLY_LEAD_BYTES, runBytes / EARLY_RUN_PER_LEAD), runBytes / RUN_PER_LEAD);
    limit = runEnd + Math.min(Math.min(FURTHEST_BYTES, pacedBytes), provenBytes);
    if (!leading) {
      leading = true;
      core.streams.add(this);
    }
  }

  /** Adds the reads that can start now to the tasks. */
  void plan(List<Runnable> tasks) {
    CachedFile of = file;
    while (of != null && of.isPrefetchable() && !isLeftToClient(of)) {
      next = core.buffers.firstMissing(of, next);
      int length = (int) Math.min(Fetcher.LARGE_READ_BYTES, of.size() - next);
      if (length <= 0 || next + length > limit || !core.fetcher.isFreeForLargeRead(of, next)) {
        return;
      }
      long blocks = ((length - 1L) >> core.blockShift) + 1;
      unreadBlocks += blocks;
      source.prefetchedBlocks += blocks;
      tasks.add(core.fetcher.startLarge(core.fetcher.createForPages(of, next, length), source));
      next += length;
    }
  }

  private Runnable probing(CachedFile version, long offset) {
    return new Runnable() {
      @Override
      public void run() {
        boolean kept = PageProbe.keepsPages(version, offset, core.clock);
        synchronized (core) {
          pages = kept ? Pages.KEPT : Pages.NOT_KEPT;
        }
      }
    };
  }
}
