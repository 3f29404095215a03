package dev.tipjar.cache.strategy;

import dev.tipjar.cache.event.ReadEvent;
import dev.tipjar.cache.hints.KnownHints;
import dev.tipjar.cache.plan.RangePlanner;
import dev.tipjar.cache.plan.Sweep;
import dev.tipjar.cache.store.Block;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.HintSource;
import dev.tipjar.cache.store.Outcome;
import java.util.LinkedHashMap;
import java.util.List;

/**
 * Finds the part of a file, if any, that would take less time to fetch than it is going to lose.
 */
final class BulkOffers {
  /** Fewer misses or hints than these are no evidence that more will come. */
  private static final int FILE_MISSES = 8;

  /**
   * One binary search ends with about ten in one region. Each region fetched lowers this by one.
   */
  private static final int REGION_MISSES = 16;

  private static final int FEWEST_REGION_MISSES = 4;

  /** A region is about what a device takes in flight, so that one fetch can fill it. */
  private static final int REGION_BLOCKS = 1024;

  private static final long LARGEST_REGION_BYTES = 4 << 20;

  /** Bounds the memory. */
  private static final int MOST_REGIONS = 2048;

  /** Hints may be wrong, so they count half towards a sweep, which may then take twice as long. */
  private static final int DOUBT = 2;

  /** Later hints will spread a little further than the known ones: by so many mean spacings. */
  private static final int SLACK_SPACINGS = 4;

  private final RangePlanner ranges;
  private final HintSource source;
  private final int blockShift;
  private final long regionBytes;

  /** From the least recently missed. */
  private final LinkedHashMap<Long, Rent> regions = new LinkedHashMap<>(16, 0.75f, true);

  BulkOffers(RangePlanner ranges, HintSource source, int blockShift) {
    this.ranges = ranges;
    this.source = source;
    this.blockShift = blockShift;
    regionBytes = Math.min(LARGEST_REGION_BYTES, (long) REGION_BLOCKS << blockShift);
  }

  /** Weighs the whole file and then, if no hint foresaw the read, the region around it. */
  void afterStall(FileRecord record, ReadEvent read, long lostNanos, double shareForTime) {
    CachedFile file = record.file;
    Rent whole = record.rent;
    long offset = read.offset();
    weighSweep(record, offset, read.startNanos() + read.nanos());
    boolean foreseen = read.outcome() != Outcome.MISS || file.onTrack;
    // Where more is known of the reads to come, there is no need to go by the past.
    boolean known =
        file.isDisclosed() || record.advancedBytes > 0 || file.device.descriptors().queuesReads();
    if ((foreseen && known)
        || file.swept
        || whole.isAtHand()
        || !ranges.mayRead(file, source, true)) {
      return;
    }
    boolean wasRunning = whole.range.isRunning();
    if (buys(record, whole, FILE_MISSES, offset, shareForTime)) {
      for (Rent region : wasRunning ? List.<Rent>of() : regions.values()) {
        if (region.whole == whole && region.rounds == whole.rounds) {
          whole.range.takeOver(region.range);
        }
      }
    } else if (!wasRunning && !foreseen && file.size() > regionBytes) {
      Rent region = regionAt(record, offset);
      region.paidNanos += lostNanos;
      buys(
          record,
          region,
          Math.max(FEWEST_REGION_MISSES, REGION_MISSES - whole.regionRounds),
          offset,
          shareForTime);
    }
  }

  /** Where scattered reads do not overlap, weighs all that lies between a file's hints. */
  void weighSweep(FileRecord record, long offset, long nowNanos) {
    CachedFile file = record.file;
    long gapNanos = file.device.descriptors().poorGapNanos();
    boolean refused = record.bulk instanceof Sweep earlier && earlier.isRefused();
    if (gapNanos == 0
        || refused
        || record.isBeingFetched()
        || !ranges.mayRead(file, source, true)) {
      return;
    }
    KnownHints hints = KnownHints.beyond(file, 0, blockShift);
    if (hints.count() < FILE_MISSES) {
      return;
    }
    long spacingBlocks = ((hints.end() - hints.start()) >> blockShift) / hints.count();
    long slack = (SLACK_SPACINGS * spacingBlocks) << blockShift;
    Sweep sweep =
        new Sweep(
            file,
            Math.max(0, hints.start() - slack),
            hints.end() + slack,
            source,
            blockShift,
            nowNanos + file.runs.count() * gapNanos);
    long foreseenNanos = hints.count() * gapNanos;
    // What has been lost can make up for the doubt, but a sweep spares no more than its hints.
    long lostNanos = Math.min(record.lostSinceSweepNanos, foreseenNanos / DOUBT);
    if (sweep.fitsIn(lostNanos + foreseenNanos / DOUBT)) {
      ranges.run(sweep, DOUBT * (lostNanos + foreseenNanos), offset);
      record.bulk = sweep;
    }
  }

  private boolean buys(
      FileRecord record, Rent rent, int evidence, long offset, double shareForTime) {
    rent.misses = Math.min(evidence, rent.misses + 1);
    long budgetNanos = rent.budgetNanos(record.recent.expectedLossNanos(), shareForTime);
    boolean bought = rent.misses == evidence && rent.range.fitsIn(budgetNanos);
    if (bought) {
      ranges.run(rent.range, budgetNanos, offset);
      record.bulk = rent.range;
    }
    return bought;
  }

  private Rent regionAt(FileRecord record, long offset) {
    long index = offset / regionBytes;
    Long key = Block.key(record.file, index);
    Rent region = regions.get(key);
    if (region == null || region.whole != record.rent || region.rounds < record.rent.rounds) {
      region =
          new Rent(
              record.file, index * regionBytes, (index + 1) * regionBytes, source, record.rent);
      regions.put(key, region);
      if (regions.size() > MOST_REGIONS) {
        regions.remove(regions.keySet().iterator().next());
      }
    }
    return region;
  }
}
