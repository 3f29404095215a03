package dev.tipjar.cache;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.tipjar.cache.device.Device;
import dev.tipjar.cache.event.ReadEvent;
import dev.tipjar.cache.event.ReadListener;
import dev.tipjar.cache.hints.ReadFollower;
import dev.tipjar.cache.plan.Planner;
import dev.tipjar.cache.plan.RangePlanner;
import dev.tipjar.cache.store.Block;
import dev.tipjar.cache.store.Buffers;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.Counters;
import dev.tipjar.cache.store.HintSource;
import dev.tipjar.cache.store.Landing;
import dev.tipjar.cache.store.Outcome;
import dev.tipjar.cache.store.Settings;
import dev.tipjar.cache.strategy.Chooser;
import dev.tipjar.cache.strategy.Strategy;
import dev.tipjar.cache.threads.Clock;
import dev.tipjar.cache.threads.Runner;
import org.jctools.queues.atomic.MpscAtomicArrayQueue;

/**
 * Carries every read to the hints and to the chooser. One that did not wait leaves its event in a
 * queue and goes on; whoever next holds the cache's lock, usually the scheduler, applies the events
 * in order. One that waited has time to apply its own.
 */
final class ReadEvents {

  /** The hits of one reader between two of the scheduler's looks, at two microseconds each. */
  private static final int QUEUE_LENGTH = 1024;

  /** A reader that outruns the scheduler's regular look wakes it after this many bytes. */
  private static final int WAKE_BYTES = 128 << 10;

  /** A page-cache read that takes this long, a few dozen system calls, was held up by something. */
  private static final long REREAD_NANOS = 100_000;

  private final Object lock;
  private final Settings settings;
  private final Clock clock;
  private final Runner runner;
  private final Counters counters;
  private final ReadFollower follower;
  private final MpscAtomicArrayQueue<ReadEvent> queue = new MpscAtomicArrayQueue<>(QUEUE_LENGTH);

  @GuardedBy("lock")
  private final Buffers buffers;

  @GuardedBy("lock")
  private final Chooser chooser;

  @GuardedBy("lock")
  private final Planner planner;

  @GuardedBy("lock")
  private final RangePlanner ranges;

  /** A benign race: a lost update delays a wake-up. */
  private int unseenBytes;

  ReadEvents(
      Object lock,
      Settings settings,
      Clock clock,
      Runner runner,
      Counters counters,
      ReadFollower follower,
      Buffers buffers,
      Chooser chooser,
      Planner planner,
      RangePlanner ranges) {
    this.lock = lock;
    this.settings = settings;
    this.clock = clock;
    this.runner = runner;
    this.counters = counters;
    this.follower = follower;
    this.buffers = buffers;
    this.chooser = chooser;
    this.planner = planner;
    this.ranges = ranges;
  }

  /**
   * Whether a hit can go without an event, and so without allocating or waking anyone: its file has
   * needed no storage for a long while, and no cursor or recorder must see every read.
   */
  boolean canSpareHitsOf(CachedFile file) {
    return (file.isAllAtHand() || file.isWarm()) && canSpareRepeatsOf(file);
  }

  /** Whether further hits in the block of the last event can go without one. */
  boolean canSpareRepeatsOf(CachedFile file) {
    return !file.isForetold() && !follower.hasRecorders();
  }

  /**
   * Counts tiny reads that found their bytes, and passes them on as one event if that is needed.
   */
  void reportHits(CachedFile file, long offset, int length, int calls, ReadListener listener) {
    counters.hits.add(calls);
    counters.servedBytes.add(file.landing() == Landing.JVM ? length : 0);
    if (!canSpareHitsOf(file)) {
      post(ReadEvent.ofHits(file, offset, length, calls, clock.nanos(), listener));
    }
  }

  /** Counts a read that the kernel answered, and passes it on. */
  void report(ReadEvent reported) {
    boolean slow = settings.isSlow(reported.nanos(), reported.length());
    ReadEvent read = reported.with(outcomeInKernel(reported, slow), reported.nanos());
    counters.countRead(read.outcome());
    if (read.outcome() == Outcome.HIT) {
      counters.pageCacheHits.increment();
      post(read);
    } else if (!slow && passedBy(read)) {
      post(read);
    } else {
      counters.stallNanos.add(slow ? read.nanos() : 0);
      applyNow(read, 0);
    }
  }

  /** Leaves an event for later. None is lost, since cursors must see every read. */
  void post(ReadEvent read) {
    if (!queue.offer(read)) {
      synchronized (lock) {
        drain();
        apply(read);
      }
    }
    unseenBytes += passedBy(read) ? 0 : Math.min(WAKE_BYTES, Math.max(read.length(), 512));
    if (unseenBytes >= WAKE_BYTES || read.outcome() == Outcome.LATE) {
      unseenBytes = 0;
      runner.wake();
    } else {
      runner.wakeSoon();
    }
  }

  /** Applies the event of a miss, to which the cache has already added so much time of its own. */
  void applyNow(ReadEvent read, long ownNanos) {
    long start = clock.nanos();
    boolean wake;
    synchronized (lock) {
      drain();
      apply(read);
      chooser.spentFollowing(read.file(), ownNanos + clock.nanos() - start);
      wake = (planner.hasWork() && !read.file().isWarm()) || ranges.hasWork();
    }
    if (wake) {
      runner.wake();
    }
  }

  /** Lets the sources hear of a miss before it is read, so that their prefetches overlap it. */
  void announce(ReadEvent miss) {
    synchronized (lock) {
      follower.follow(miss);
    }
  }

  /** Applies the waiting events, and no more than fit the queue, so that readers cannot hold it. */
  void drain() {
    synchronized (lock) {
      for (int i = 0; i < QUEUE_LENGTH; i++) {
        ReadEvent read = queue.poll();
        if (read == null) {
          return;
        }
        apply(read);
      }
    }
  }

  @GuardedBy("lock")
  private void apply(ReadEvent read) {
    if (read.file().retired) {
      return;
    }
    boolean missed = read.outcome() == Outcome.MISS;
    if (missed && read.byKernel()) {
      recordKernelMiss(read);
    }
    HintSource foreseenBy = null;
    if (passedBy(read)) {
      follower.moveCursors(read);
    } else if (!missed || read.byKernel()) {
      // A miss in the JVM's cache has been announced.
      foreseenBy = follower.follow(read);
    }
    if (read.outcome() != Outcome.HIT) {
      read.file().pace.waited(read.nanos());
      read.file().device.pace().waited(read.nanos());
    }
    chooser.hear(read, foreseenBy);
  }

  private static boolean passedBy(ReadEvent read) {
    return read.byKernel() && Chooser.strategyOf(read.file()).passesReadsBy();
  }

  /** The kernel's pages cannot be seen, so the time that a read took is the evidence of them. */
  private Outcome outcomeInKernel(ReadEvent read, boolean slow) {
    Device device = read.file().device;
    if (read.outcome() == Outcome.HIT) {
      long limit = Math.max(REREAD_NANOS, (long) device.timings().slowestHitNanos());
      boolean kept = read.nanos() < limit + read.length();
      device.recordReread(kept);
      if (kept && read.nanos() > 0) {
        // A benign race on a running mean.
        device
            .timings()
            .recordHit(read.nanos() / Math.max(1, read.length() / settings.blockBytes()));
      }
      return kept ? Outcome.HIT : Outcome.MISS;
    } else if (Chooser.strategyOf(read.file()) == Strategy.STREAM) {
      return slow ? Outcome.LATE : Outcome.HIT;
    }
    return read.outcome();
  }

  /** Its pages take buffers of the budget, as those that were prefetched do. */
  @GuardedBy("lock")
  private void recordKernelMiss(ReadEvent read) {
    CachedFile file = read.file();
    long first = read.offset() >> buffers.blockShift;
    long last = (read.end() - 1) >> buffers.blockShift;
    boolean slow = settings.isSlow(read.nanos(), read.length());
    if (slow) {
      file.device.recordKernelMiss(read.nanos(), read.length());
    }
    if (slow || last != file.lastBlock) {
      file.recordRead(slow, read.offset());
    }
    if (file.landing() != Landing.KERNEL || file.isWarm() || passedBy(read)) {
      return;
    }
    long end = Math.min(last + 1, first + buffers.capacity() / 4);
    for (long index = first; index < end; index++) {
      Block block =
          buffers.table.get(file, index) == null ? buffers.takeForDemand(file, index) : null;
      if (block != null) {
        block.ready = true;
        block.unpin();
      }
    }
  }
}
