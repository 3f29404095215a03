package dev.tipjar.cache.plan;

import dev.tipjar.cache.hints.KnownHints;
import dev.tipjar.cache.io.Fetch;
import dev.tipjar.cache.io.Fetcher;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.HintSource;
import dev.tipjar.cache.threads.Latch;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A range that takes the place of a file's hints, on a device that cannot overlap scattered reads.
 * There each hint costs the same wait however early it is known, so reading through all that lies
 * between them can take less.
 *
 * <p>A scattered read meanwhile would hold the sweep up by as long as it took itself. So a hinted
 * read waits for the sweep to reach it, as it would have waited for its own prefetch.
 */
public final class Sweep extends Range {
  private record Waiter(long end, Latch reached) {}

  private final int blockShift;
  private final long startByNanos;
  private final List<Waiter> waiters = new ArrayList<>();
  private long reachedOffset;

  /** Describes one, which starts once the reads under way have ended or at the given time. */
  public Sweep(
      CachedFile file, long start, long end, HintSource source, int blockShift, long startByNanos) {
    super(file, start, end, source, true);
    this.blockShift = blockShift;
    this.startByNanos = startByNanos;
    reachedOffset = start;
  }

  /** What opens when the bytes before an offset have been fetched; null if there is no need. */
  public @Nullable Latch reaching(long offset) {
    if (offset <= reachedOffset || refused) {
      return null;
    }
    Waiter waiter = new Waiter(offset, new Latch());
    waiters.add(waiter);
    return waiter.reached();
  }

  /** Gives it up, since a read has waited for it in vain. */
  public void refuse() {
    refused = true;
  }

  @Override
  public void ended(Fetch fetch, int count) {
    super.ended(fetch, count);
    reachedOffset = Math.max(reachedOffset, fetch.offset + fetch.length);
    release(reachedOffset);
  }

  @Override
  protected void stopped(boolean forGood) {
    file.swept = false;
    release(Long.MAX_VALUE);
  }

  /** It takes in the hints that have come meanwhile, and waits for more while any is unread. */
  @Override
  boolean goesOn() {
    KnownHints beyond = KnownHints.beyond(file, next, blockShift);
    if (beyond.count() > 0) {
      end = Math.max(end, beyond.end());
      budgetNanos = beyond.count() * file.device.descriptors().poorGapNanos();
    } else if (file.runs.count() == 0) {
      release(Long.MAX_VALUE);
    }
    return !file.claims.isEmpty();
  }

  /**
   * The application waits for it, so it does not give way to queued prefetches. Its first read
   * waits for the scattered ones that are under way, lest it take their delay for its own rate.
   */
  @Override
  boolean mayRead(Fetcher fetcher, long nowNanos) {
    boolean awaitsOthers =
        fetchedBytes == 0 && file.runs.count() > 0 && nowNanos - startByNanos < 0;
    return !awaitsOthers && file.device.bandwidth().hasRoom() && file.runs.hasRoomAt(next);
  }

  private void release(long offset) {
    for (Iterator<Waiter> all = waiters.iterator(); all.hasNext(); ) {
      Waiter waiter = all.next();
      if (waiter.end() <= offset) {
        waiter.reached().open();
        all.remove();
      }
    }
  }
}
