package dev.tipjar.cache.strategy;

import dev.tipjar.cache.device.Pace;
import dev.tipjar.cache.event.ReadEvent;
import dev.tipjar.cache.plan.Range;
import dev.tipjar.cache.plan.RangePlanner;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.HintSource;
import dev.tipjar.cache.store.Settings;
import org.jspecify.annotations.Nullable;

/** Reads of one file that each go on from the last, and the stream that runs ahead of them. */
final class InOrderRun {
  /** Up to here a run is left to hints, which waste less if it ends. */
  private static final long LONG_BYTES = 4 << 20;

  // A stream leads by a share of its run, which bounds its waste: by a quarter until it has as
  // much as a device takes in flight, and then by a tenth.
  private static final int EARLY_RUN_PER_LEAD = 4;
  private static final long EARLY_LEAD_BYTES = 8 << 20;
  private static final int RUN_PER_LEAD = 10;
  private static final long FURTHEST_BYTES = 32 << 20;

  private final Pace pace = new Pace();
  private long start;
  private long end = -1;
  private @Nullable Range stream;
  private long creditedBytes;

  /** Whether a read goes on from here. It may overlap the last, or skip less than a block. */
  boolean isContinuedBy(ReadEvent read, int blockBytes) {
    return end >= 0
        && read.offset() < end + blockBytes
        && read.end() >= end
        && read.offset() >= start;
  }

  /** Takes in a read that continues it, and returns how many bytes further that is. */
  long advance(ReadEvent read) {
    long bytes = read.end() - end;
    end = read.end();
    pace.record(bytes, read.startNanos());
    return bytes;
  }

  /** Starts again from a read. */
  void restart(ReadEvent read) {
    stopStream();
    stream = null;
    creditedBytes = 0;
    pace.reset();
    start = read.offset();
    end = read.end();
  }

  boolean isLong() {
    return end - start >= LONG_BYTES;
  }

  /**
   * Keeps a stream ahead of the latest read. Returns whether the kernel keeps what that fetches.
   */
  boolean lead(
      ReadEvent read, long advancedBytes, HintSource source, RangePlanner ranges, int blockShift) {
    CachedFile file = read.file();
    Range range = stream == null ? new Range(file, end, end, source, false) : stream;
    stream = range;
    long usedBytes = Math.min(range.fetchedBytes(), creditedBytes + advancedBytes);
    source.usedBlocks += (usedBytes >> blockShift) - (creditedBytes >> blockShift);
    creditedBytes = usedBytes;

    long bytes = end - start;
    long earned =
        Math.max(Math.min(EARLY_LEAD_BYTES, bytes / EARLY_RUN_PER_LEAD), bytes / RUN_PER_LEAD);
    // It must cover the read that is under way, and the next.
    long wanted = Math.min(FURTHEST_BYTES, Math.max(earned, 2L * read.length()));
    long lead = Math.min(wanted, pace.allowance(file.device.timings().diskNanos()));
    range.moveTo(end, (end + lead) / Settings.LARGE_READ_BYTES * Settings.LARGE_READ_BYTES);
    if (range.restBytes() > 0) {
      ranges.run(range, Long.MAX_VALUE, end - 1);
    }
    return range.isPlaced();
  }

  void stopStream() {
    if (stream != null) {
      stream.moveTo(end, 0);
    }
  }
}
