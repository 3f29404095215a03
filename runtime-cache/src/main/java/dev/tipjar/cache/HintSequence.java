package dev.tipjar.cache;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.tipjar.cache.hints.Sequence;
import dev.tipjar.cache.hints.Sequences;
import dev.tipjar.cache.plan.Planner;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.threads.Runner;

/**
 * The reads that one stream of accesses will make, in order. Hints are advice: reads that skip,
 * repeat or reorder them are followed as well as can be, and ranges that do not exist are ignored.
 *
 * <p>Any thread may call it. A sequence holds nothing once it is withdrawn, and can be used again.
 */
public final class HintSequence {
  /** A length that stands for the rest of the file. */
  public static final long TO_END = Long.MAX_VALUE;

  private final Object lock;
  private final Runner runner;

  @GuardedBy("lock")
  private final Sequence sequence;

  @GuardedBy("lock")
  private final Sequences sequences;

  @GuardedBy("lock")
  private final Planner planner;

  HintSequence(
      Object lock, Runner runner, Sequence sequence, Sequences sequences, Planner planner) {
    this.lock = lock;
    this.runner = runner;
    this.sequence = sequence;
    this.sequences = sequences;
    this.planner = planner;
  }

  /** Appends a range of a file. */
  public void add(CachedFile file, long offset, long length) {
    synchronized (lock) {
      sequences.append(sequence, file, offset, length);
    }
    runner.wakeSoon();
  }

  /** Appends a range of the file at an absolute path, which is looked up when its turn nears. */
  public void add(String path, long offset, long length) {
    synchronized (lock) {
      sequences.append(sequence, path, offset, length);
    }
    runner.wakeSoon();
  }

  /** Lets all hints so far be fetched at once, for a source that needs their data to find more. */
  public void expedite() {
    synchronized (lock) {
      sequences.expedite(sequence);
    }
    runner.wakeSoon();
  }

  /** How many blocks it has had fetched that the application passed over or never came to. */
  public long wastedBlocks() {
    synchronized (lock) {
      return sequence.wastedBlocks();
    }
  }

  /** Takes back every hint that has not been read. Queued fetches for them are dropped. */
  public void withdraw() {
    synchronized (lock) {
      sequences.withdraw(sequence);
    }
  }

  /**
   * How many hinted blocks the application has yet to read; an estimate for files not yet found.
   */
  public long unreadBlocks() {
    synchronized (lock) {
      return sequence.unreadBlocks();
    }
  }

  /** How many more blocks the cache could put to use now, were they in the given file. */
  public long wantedBlocks(CachedFile file) {
    synchronized (lock) {
      return planner.wantedBlocks(sequence, file);
    }
  }

  /** The recent share of prefetched blocks that were read, for this sequence and its source. */
  public double accuracy() {
    synchronized (lock) {
      return sequence.accuracy();
    }
  }
}
