package dev.tipjar.cache;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A bulk fetch that takes the place of a file's hints, on a device that cannot overlap scattered
 * reads. There each hint will cost the same wait however early it is known, so the hints say what
 * is still to be lost. If reading through all that lies between them takes less, that is done
 * instead.
 *
 * <p>A scattered read meanwhile would hold the sweep up by as long as it took itself. So a hinted
 * read waits for the sweep to reach it, as it would have waited for its own prefetch.
 *
 * <p>The cache's lock guards it.
 */
final class Sweep {
  /**
   * Hints may be wrong, and they may be a small part of what is to come. So a sweep starts when it
   * promises to be this much quicker, and stops when it turns out this much slower.
   */
  private static final int MARGIN = 2;

  /** Fewer hints are no reason to change course, and more are not looked at. */
  private static final int FEWEST_HINTS = 8;

  private static final int MOST_HINTS = 1024;

  /** Later hints will spread a little further than the known ones: by so many mean spacings. */
  private static final int SLACK_SPACINGS = 4;

  private record Waiter(long end, Latch reached) {}

  /** The hints for a file from some offset on: how many, and the bytes that they spread over. */
  private record Hinted(int count, long start, long end) {}

  final BulkSpan span;
  private final int blockShift;
  private final long startByNanos;
  private final List<Waiter> waiters = new ArrayList<>();
  private long reachedOffset;

  private Sweep(BulkSpan span, int blockShift, long startByNanos) {
    this.startByNanos = startByNanos;
    this.span = span;
    this.blockShift = blockShift;
    reachedOffset = span.start;
  }

  /** A sweep of a file whose hints each cost {@code gapNanos}; null if it would not pay. */
  static @Nullable Sweep ifWorthwhile(
      CachedFile file, long gapNanos, int blockShift, long nowNanos) {
    Hinted hinted = hinted(file, 0, blockShift);
    if (hinted.count() < FEWEST_HINTS) {
      return null;
    }

    long spacingBlocks = ((hinted.end() - hinted.start()) >> blockShift) / hinted.count();
    long slack = (SLACK_SPACINGS * spacingBlocks) << blockShift;
    long start = Math.max(0, hinted.start() - slack);
    BulkSpan span = new BulkSpan(file, start, hinted.end() + slack, null);
    long foreseenNanos = hinted.count() * gapNanos;
    // As for any bulk fetch, what has been lost already is taken to be lost again.
    span.paidNanos = MARGIN * (file.stalledSinceSweepNanos + foreseenNanos);
    long startByNanos = nowNanos + file.runs.size() * gapNanos;
    boolean pays = file.stalledSinceSweepNanos + foreseenNanos / MARGIN >= span.priceNanos();
    return pays ? new Sweep(span, blockShift, startByNanos) : null;
  }

  /**
   * Takes in the hints that have come since it reached its end. Returns false if it has no more
   * use: those are not worth it, or no hint at all is left.
   */
  boolean extend() {
    CachedFile file = span.file;
    Hinted beyond = hinted(file, span.next, blockShift);
    if (beyond.count() == 0) {
      return !file.targets.isEmpty();
    }
    span.extendTo(beyond.end());
    span.paidNanos = beyond.count() * file.device.descriptors().poorGapNanos();
    return span.hasPaidForRest();
  }

  /** What opens when the bytes before an offset have been fetched; null if there is no need. */
  @Nullable Latch reaching(long end) {
    if (end <= reachedOffset) {
      return null;
    }
    Waiter waiter = new Waiter(end, new Latch());
    waiters.add(waiter);
    return waiter.reached();
  }

  /** Lets go of the reads that end by an offset. */
  void reached(long offset) {
    reachedOffset = Math.max(reachedOffset, offset);
    for (Iterator<Waiter> all = waiters.iterator(); all.hasNext(); ) {
      Waiter waiter = all.next();
      if (waiter.end() <= reachedOffset) {
        waiter.reached().open();
        all.remove();
      }
    }
  }

  /** Lets go of every read, since no more is being fetched. */
  void release() {
    for (Waiter waiter : waiters) {
      waiter.reached().open();
    }
    waiters.clear();
  }

  /**
   * Whether its first read should wait for the scattered ones that are under way, lest it take
   * their delay for its own rate. Those of the application's other threads might never end.
   */
  boolean awaitsOtherReads(long nowNanos) {
    return span.next == span.start && !span.file.runs.isEmpty() && nowNanos - startByNanos < 0;
  }

  /** Counts the hints that reach past an offset and have not been fetched. */
  private static Hinted hinted(CachedFile file, long from, int blockShift) {
    int count = 0;
    long start = Long.MAX_VALUE;
    long end = 0;
    for (HintTarget target : file.targets) {
      HintList list = target.sequence.list;
      for (int i = 0; i < Math.min(list.placed(), MOST_HINTS); i++) {
        long rangeEnd = Math.min(file.size(), (list.firstBlock(i) + list.count(i)) << blockShift);
        if (list.target(i) == target
            && rangeEnd > from
            && list.start(i + 1) > target.sequence.scan) {
          count++;
          start = Math.min(start, list.firstBlock(i) << blockShift);
          end = Math.max(end, rangeEnd);
        }
      }
    }
    return new Hinted(count, start, end);
  }
}
