package dev.tipjar.cache;

import dev.tipjar.cache.device.Pace;
import dev.tipjar.cache.estimate.AccessRate;
import java.util.TreeSet;

/**
 * The reads that one stream of accesses will make, in order. Hints are advice: reads that skip,
 * repeat or reorder them are followed as well as can be, and ranges that do not exist are ignored.
 *
 * <p>Any thread may call it. A sequence holds nothing once it is withdrawn, and can be used again.
 */
public final class HintSequence {
  /** A length that stands for the rest of the file. */
  public static final long TO_END = Long.MAX_VALUE;

  private static final double ASSUMED_SHARE = 0.25;

  private final Core core;
  final HintSource source;
  final HintList list;
  final AccessRate rate;
  final Resync resync = new Resync();

  /** How fast the application reaches the files that were looked up for it. */
  final Pace filePace = new Pace();

  /** The blocks whose value this sequence declares, by next use. */
  final TreeSet<Block> tracked = new TreeSet<>();

  /** The position of the next read. */
  long cursor;

  /** Blocks before this position are in the cache or on their way. */
  long scan;

  /** Blocks that came true since the last withdrawal, less a penalty for each wasted one. */
  long run;

  /**
   * Blocks that it fetched and that were read out of order, which no longer hold a buffer ahead.
   */
  long slack;

  /** Blocks that it fetched and that are still unread. */
  int unread;

  /** Whether the scan passed over a file because it seemed to be in memory. */
  boolean passedWarm;

  int filesAhead;
  boolean awaitsPlanner;

  /** A policy's standing answer: no prefetch until the cursor is here. */
  long holdUntil;

  /** A policy's standing answer: prefetch at once up to here. */
  long urgentUntil;

  /** The mean time from one block access to the next, stalls left out; 0 until measured. */
  double accessNanos;

  /** Blocks before this position need no fetch from a tier. See {@link TierPlanner}. */
  long pulled;

  long pullNotBefore;
  long pullNowUntil;

  // The latest run of consecutive blocks that was dealt to storage.
  long stintFile;
  long stintStart;
  long stintEnd;

  private long wasted;
  private long lastHitNanos;
  private long lastHitBlocks;
  private double ownAccuracy = 1;

  HintSequence(Core core, HintSource source) {
    this(core, source, new HintList());
  }

  HintSequence(Core core, HintSource source, HintList list) {
    this.core = core;
    this.list = list;
    this.source = source;
    this.rate = new AccessRate(ASSUMED_SHARE, core.accesses);
  }

  /** Appends a range of a file. */
  public void add(CachedFile file, long offset, long length) {
    synchronized (core) {
      core.hints.append(this, file, offset, length);
    }
    core.runner.wakeSoon();
  }

  /** Appends a range of the file at an absolute path, which is looked up when its turn nears. */
  public void add(String path, long offset, long length) {
    synchronized (core) {
      core.hints.append(this, path, offset, length);
    }
    core.runner.wakeSoon();
  }

  /** Lets all hints so far be fetched at once, for a source that needs their data to find more. */
  public void expedite() {
    synchronized (core) {
      if (scan < list.end()) {
        slack = Math.max(slack, list.end() - cursor);
        core.planner.consider(this);
      }
    }
    core.runner.wakeSoon();
  }

  /** How many blocks it has had fetched that the application passed over or never came to. */
  public long wastedBlocks() {
    synchronized (core) {
      return wasted;
    }
  }

  /** Takes back every hint that has not been read. Queued fetches for them are dropped. */
  public void withdraw() {
    synchronized (core) {
      core.hints.withdraw(this);
    }
  }

  /**
   * How many hinted blocks the application has yet to read; an estimate for files not yet found.
   */
  public long unreadBlocks() {
    synchronized (core) {
      return list.end() - cursor;
    }
  }

  /** How many more blocks the cache could put to use now, were they in the given file. */
  public long wantedBlocks(CachedFile file) {
    synchronized (core) {
      long lookahead = core.planner.lookahead(this, file);
      return Math.max(1, lookahead + Math.min(lookahead, core.clusterBlocks())) - unreadBlocks();
    }
  }

  /** The recent share of prefetched blocks that were read, for this sequence and its source. */
  public double accuracy() {
    synchronized (core) {
      return ownAccuracy * source.accuracy();
    }
  }

  /** What its estimates are multiplied by: its share of accesses, and the chance it is right. */
  double weight() {
    return rate.share(core.accesses) * ownAccuracy * source.accuracy();
  }

  /** How many accesses, by anyone, are expected before it reaches a position. */
  double accessesUntil(long position) {
    return (position - cursor + 1) / rate.share(core.accesses);
  }

  /** The position of its next use of a block, or -1. */
  long nextUse(HintTarget target, long block) {
    int index = target.mayCover(block, block) ? list.find(target, block, cursor) : HintList.NONE;
    return index == HintList.NONE ? -1 : Math.max(cursor, list.position(index, block));
  }

  void recordRight() {
    run++;
    rate.record(core.accesses);
    ownAccuracy += (1 - ownAccuracy) / 64;
  }

  /** A guess must be mostly right to go on. A program that skips much of its plan still gains. */
  void recordWaste() {
    wasted++;
    run = Math.max(0, run - (source.isGuess() ? 4 : wasted % 8 == 0 ? 1 : 0));
    ownAccuracy = Math.max(0.001, ownAccuracy - ownAccuracy / 64);
    source.recordWasted();
  }

  /** Only the time after a hit is the application's own. */
  void recordPace(Access access, long blocks) {
    if (lastHitBlocks > 0 && access.startNanos() > lastHitNanos) {
      double sample = (double) (access.startNanos() - lastHitNanos) / lastHitBlocks;
      accessNanos += accessNanos == 0 ? sample : (sample - accessNanos) / 16;
    }
    lastHitNanos = access.startNanos();
    lastHitBlocks = access.outcome() == Outcome.HIT ? blocks : 0;
  }
}
