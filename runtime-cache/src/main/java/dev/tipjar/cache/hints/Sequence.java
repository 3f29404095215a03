package dev.tipjar.cache.hints;

import dev.tipjar.cache.device.Pace;
import dev.tipjar.cache.estimate.AccessRate;
import dev.tipjar.cache.event.ReadEvent;
import dev.tipjar.cache.store.BlockHolder;
import dev.tipjar.cache.store.Counters;
import dev.tipjar.cache.store.HintSource;
import dev.tipjar.cache.store.Outcome;

/**
 * The reads that one stream of accesses will make, in order, and how far the application and the
 * planner have come through them. The cache's lock guards it.
 */
public final class Sequence extends BlockHolder {
  /** The share of all accesses that a newcomer is credited with, so that it can win buffers. */
  private static final double ASSUMED_SHARE = 0.25;

  private final Counters counters;
  public final HintSource source;
  public final HintList list;
  final AccessRate rate;
  final Resync resync = new Resync();

  /** How fast the application reaches the files that were looked up for it. */
  public final Pace filePace = new Pace();

  /** Blocks before this position are in the cache or on their way. */
  public long scan;

  /** Blocks that came true since the last withdrawal, less a penalty for each wasted one. */
  public long run;

  /**
   * Blocks that it fetched and that were read out of order, which no longer hold a buffer ahead.
   */
  public long slack;

  /** Whether the scan passed over a file because it seemed to be in memory. */
  public boolean passedWarm;

  /** The files that were looked up for it, and that the application has not reached. */
  public int filesAhead;

  /** Whether it is among those that have changed since the planner dealt with them. */
  public boolean awaitsPlanner;

  /** A policy's standing answer: no prefetch until the cursor is here. */
  public long holdUntil;

  /** A policy's standing answer: prefetch at once up to here. */
  public long urgentUntil;

  /** T_CPU: the mean time from one block access to the next, stalls left out; 0 until measured. */
  public double accessNanos;

  /** Blocks before this position need no fetch from a tier. */
  public long pulled;

  // The tier planner's standing answers, like holdUntil and urgentUntil.
  public long pullNotBefore;
  public long pullNowUntil;

  // The latest run of consecutive blocks that was dealt to storage.
  public long dealtFile;
  public long dealtStart;
  public long dealtEnd;

  private long wasted;
  private long blocksPerRead = 1;
  private long lastHitNanos;
  private long lastHitBlocks;
  private double ownAccuracy = 1;

  /** Creates an empty one. */
  public Sequence(HintSource source, HintList list, Counters counters) {
    this.counters = counters;
    this.list = list;
    this.source = source;
    this.rate = new AccessRate(ASSUMED_SHARE, counters.accesses);
  }

  /** How many blocks it has had fetched that the application passed over or never came to. */
  public long wastedBlocks() {
    return wasted;
  }

  /**
   * How many hinted blocks the application has yet to read; an estimate for files not yet found.
   */
  public long unreadBlocks() {
    return list.end() - cursor;
  }

  /** The recent share of prefetched blocks that were read, for this sequence and its source. */
  public double accuracy() {
    return ownAccuracy * source.accuracy();
  }

  /** How many blocks the latest read that followed it covered. */
  public long blocksPerRead() {
    return blocksPerRead;
  }

  @Override
  public double weight() {
    return rate.share(counters.accesses) * accuracy();
  }

  @Override
  public double accessesUntil(long position) {
    return (position - cursor + 1) / rate.share(counters.accesses);
  }

  /** The position of its next use of a block, or -1. */
  public long nextUse(HintTarget target, long block) {
    int index = target.mayCover(block, block) ? list.find(target, block, cursor) : HintList.NONE;
    return index == HintList.NONE ? -1 : Math.max(cursor, list.position(index, block));
  }

  void recordRight() {
    run++;
    rate.record(counters.accesses);
    ownAccuracy += (1 - ownAccuracy) / 64;
  }

  /** A guess must be mostly right to go on. A program that skips much of its plan still gains. */
  @Override
  protected void recordWaste() {
    wasted++;
    run = Math.max(0, run - (source.isGuess() ? 4 : wasted % 8 == 0 ? 1 : 0));
    ownAccuracy = Math.max(0.001, ownAccuracy - ownAccuracy / 64);
    source.recordWasted();
  }

  /** Only the time after a hit is the application's own. */
  void recordPace(ReadEvent access, long blocks) {
    if (lastHitBlocks > 0 && access.startNanos() > lastHitNanos) {
      double sample = (double) (access.startNanos() - lastHitNanos) / lastHitBlocks;
      // A pause between two bursts must not pass for the pace within them.
      accessNanos +=
          accessNanos == 0 ? sample : (Math.min(sample, 2 * accessNanos) - accessNanos) / 16;
    }
    blocksPerRead = blocks;
    lastHitNanos = access.startNanos();
    lastHitBlocks = access.outcome() == Outcome.HIT ? blocks : 0;
  }
}
