package dev.tipjar.cache.plan;

import dev.tipjar.cache.io.Fetch;
import dev.tipjar.cache.io.Fetcher;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.FileSource;
import dev.tipjar.cache.store.HintSource;
import dev.tipjar.cache.store.Landing;
import dev.tipjar.cache.store.Tier;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of a file that is read from front to back in large reads, whenever its device has
 * nothing more urgent to do. A stream is a range whose end keeps moving ahead of a reader; bulk
 * fetch is one that covers a file or a part of it. The cache's lock guards it.
 */
public class Range implements Fetch.Owner {
  final CachedFile file;
  final long start;
  private final HintSource source;
  private final boolean bulk;
  long end;

  /** Where its next read starts. */
  long next;

  /** The longest that the rest may take. It pauses once the measured bandwidth says otherwise. */
  long budgetNanos = Long.MAX_VALUE;

  /** Where its bytes stay; null until that has been found out. */
  @Nullable Landing landing;

  boolean running;
  boolean refused;

  /** The bytes that it has read or is reading. */
  long fetchedBytes;

  /** Parts that others have fetched, from start to end. */
  private final TreeMap<Long, Long> skipped = new TreeMap<>();

  /** Describes a range, which {@link Ranges#run} starts. */
  public Range(CachedFile file, long start, long end, HintSource source, boolean bulk) {
    this.file = file;
    this.start = start;
    this.end = end;
    this.source = source;
    this.bulk = bulk;
    next = start;
  }

  @Override
  public final HintSource source() {
    return source;
  }

  @Override
  public final boolean isBulk() {
    return bulk;
  }

  /** Whether it is being read, or about to be. */
  public final boolean isRunning() {
    return running;
  }

  /** Whether its bytes have somewhere to stay. False while that is being found out. */
  public final boolean isPlaced() {
    return landing != null;
  }

  /** Whether it was given up for good. */
  public final boolean isRefused() {
    return refused;
  }

  /** The bytes that it has read or is reading. */
  public final long fetchedBytes() {
    return fetchedBytes;
  }

  /** The bytes that are left, in a file that may grow or shrink. */
  public final long restBytes() {
    return Math.max(0, Math.min(end, file.size()) - next);
  }

  /** Whether the rest would take no longer than so much, at the device's bandwidth. */
  public final boolean fitsIn(long nanos) {
    return file.device.bandwidth().nanosFor(restBytes(), nanos) <= nanos;
  }

  /** Passes over all before one offset, and ends at another. */
  public final void moveTo(long from, long to) {
    next = Math.max(next, from);
    end = to;
  }

  /** Takes over from a smaller range, which stops. What that has fetched is not read again. */
  public final void takeOver(Range part) {
    part.end = part.next;
    if (part.fetchedBytes > 0) {
      skipped.put(part.start, part.next);
    }
  }

  @Override
  public void ended(Fetch fetch, int count) {
    if (count == FileSource.UNAVAILABLE) {
      // The file was closed. If the range is run again, it takes up from here.
      fetchedBytes -= fetch.length;

      next = Math.min(next, fetch.offset);
      budgetNanos = -1;
    }
  }

  @Override
  public String toString() {
    long nanos = (long) file.device.bandwidth().nanosFor(restBytes(), budgetNanos);
    return (restBytes() >> 10)
        + " KiB from "
        + next
        + " should take "
        + nanos / 1000
        + " us, and may take "
        + budgetNanos / 1000;
  }

  /** Hears that it has stopped: for good if it is complete or refused, and otherwise for now. */
  protected void stopped(boolean forGood) {}

  /** Whether it has more to do, now that it has reached its end. */
  boolean goesOn() {
    return false;
  }

  /** Whether its next read may start now. */
  boolean mayRead(Fetcher fetcher, long nowNanos) {
    // Blocks that the tier holds are read from there, so it must have room too.
    Tier tier = landing == Landing.JVM ? file.tier : null;
    return fetcher.isFreeForLargeRead(file, next)
        && (tier == null || tier.device().isFreeForLargeRead(fetcher.depthLimit()));
  }

  /** Moves past the parts that others have fetched, and returns the bytes before the next one. */
  final long skipFetched() {
    while (!skipped.isEmpty() && skipped.firstKey() <= next) {
      next = Math.max(next, skipped.pollFirstEntry().getValue());
    }
    return skipped.isEmpty() ? Long.MAX_VALUE : skipped.firstKey() - next;
  }
}
