package dev.tipjar.cache.plan;

import dev.tipjar.cache.device.Device;
import dev.tipjar.cache.io.Fetch;
import dev.tipjar.cache.io.Fetcher;
import dev.tipjar.cache.memory.Memory;
import dev.tipjar.cache.store.Block;
import dev.tipjar.cache.store.Buffers;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.HintSource;
import dev.tipjar.cache.store.Landing;
import dev.tipjar.cache.store.Settings;
import dev.tipjar.cache.store.Victim;
import dev.tipjar.cache.threads.Clock;
import dev.tipjar.cache.threads.Task;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads {@link Range}s, with whatever room the hinted reads leave on their devices.
 *
 * <p>Where the kernel keeps pages and has room, the bytes stay there and take no buffer. Elsewhere
 * those of bulk fetch go to buffers that are free or worth nothing. The cache's lock guards it.
 */
public final class RangePlanner {
  /** A read that is quicker than this, a few dozen system calls, did not leave the kernel. */
  private static final long PAGE_READ_NANOS = 100_000;

  /** The first try may have to refresh the file's attributes, and any may be descheduled. */
  private static final int REREADS = 3;

  private final Buffers buffers;
  private final Fetcher fetcher;
  private final Clock clock;
  private final List<Range> running = new ArrayList<>();
  private final List<Task> placings = new ArrayList<>();
  private @Nullable LongSupplier pageRoom;
  private long bulkLimitBytes;

  /** Creates one that allows no bulk fetch yet. */
  public RangePlanner(Buffers buffers, Fetcher fetcher, Clock clock) {
    this.buffers = buffers;
    this.fetcher = fetcher;
    this.clock = clock;
  }

  /** Sets the most that bulk fetch may ever read, and who knows the room in the page cache. */
  public void allowBulk(long limitBytes, LongSupplier room) {
    bulkLimitBytes = limitBytes;
    pageRoom = room;
  }

  /** Whether a range for a source could read anything of a file. */
  public boolean mayRead(CachedFile file, HintSource source, boolean bulk) {
    return source.isEnabled()
        && fetcher.depthLimit() > 0
        && file.isPrefetchable()
        && (!bulk || affordableBytes() > 0);
  }

  /**
   * Whether a range, or a probe for one, is waiting to be looked at, which is worth waking the
   * scheduler for.
   */
  public boolean hasWork() {
    return !running.isEmpty() || !placings.isEmpty() || fetcher.hasProbes();
  }

  /**
   * Starts a range, or lets it go on.
   *
   * @param budgetNanos the longest that its rest may take
   * @param readOffset a byte of the file that was read a moment ago
   */
  public void run(Range range, long budgetNanos, long readOffset) {
    range.budgetNanos = budgetNanos;
    if (!range.running && !range.refused) {
      range.running = true;
      range.file.swept |= range instanceof Sweep;
      if (range.isPlaced()) {
        running.add(range);
      } else {
        placings.add(new Placing(range, readOffset));
      }
    }
  }

  /** Adds the reads that can start now to the tasks. */
  public void plan(List<Task> tasks) {
    tasks.addAll(placings);
    placings.clear();
    if (running.size() > 1) {
      // They take turns at being first.
      running.add(running.remove(0));
    }
    for (int i = 0; i < running.size(); i++) {
      if (!advance(running.get(i), tasks)) {
        running.remove(i--);
      }
    }
  }

  /** Returns false once the range has stopped. */
  private boolean advance(Range range, List<Task> tasks) {
    CachedFile file = range.file;
    while (true) {
      boolean toPages = range.landing == Landing.KERNEL;
      range.next =
          toPages && range.isBulk()
              ? buffers.nextForPages(file, range.next)
              : buffers.firstMissing(file, range.next);
      long unfetchedBytes = range.skipFetched();
      if (range.refused || (range.restBytes() == 0 && !range.goesOn())) {
        return stop(range, true);
      } else if (!mayRead(file, range.source(), range.isBulk())
          || !range.fitsIn(range.budgetNanos)) {
        return stop(range, false);
      } else if (range.restBytes() == 0 || !range.mayRead(fetcher, clock.nanos())) {
        return true;
      }
      long most =
          Math.min(
              Math.min(range.restBytes(), unfetchedBytes),
              range.isBulk() ? affordableBytes() : Long.MAX_VALUE);
      Fetch fetch = toPages ? intoPages(range, most) : intoBuffers(range, most);
      if (fetch == null) {
        return stop(range, true);
      }
      range.next += fetch.length;
      range.fetchedBytes += fetch.length;

      tasks.add(fetcher.startLarge(fetch, range));
    }
  }

  private static boolean stop(Range range, boolean forGood) {
    range.running = false;
    range.stopped(forGood);
    return false;
  }

  private long affordableBytes() {
    return (bulkLimitBytes - fetcher.bulkBytes()) >> buffers.blockShift << buffers.blockShift;
  }

  private Fetch intoPages(Range range, long mostBytes) {
    int length =
        (int) Math.min(mostBytes, Math.max(Settings.LARGE_READ_BYTES, 1L << buffers.blockShift));
    if (!range.isBulk()) {
      range.source().prefetchedBlocks += ((length - 1L) >> buffers.blockShift) + 1;
    }
    return fetcher.createForPages(range.file, range.next, length);
  }

  /** Null if every buffer holds something of value. */
  private @Nullable Fetch intoBuffers(Range range, long mostBytes) {
    CachedFile file = range.file;
    int shift = buffers.blockShift;
    long end = range.next + Math.min(mostBytes, (long) buffers.fetchBlocks() << shift);
    List<Block> blocks = new ArrayList<>();
    for (long index = range.next >> shift; index << shift < end; index++) {
      Victim victim = buffers.table.get(file, index) == null ? buffers.cheapest() : null;
      Block block =
          victim != null && isWorthless(victim, file) ? buffers.take(victim, file, index) : null;
      if (block == null) {
        break;
      }
      block.source = range.source();
      range.source().prefetchedBlocks++;
      blocks.add(block);
    }
    return blocks.isEmpty() ? null : fetcher.create(blocks.toArray(new Block[0]), true);
  }

  private static boolean isWorthless(Victim victim, CachedFile file) {
    Block block = victim.block();
    return block == null || (victim.cost() == 0 && !victim.isHinted() && block.file != file);
  }

  /** Finds out where a range's bytes can stay. */
  private final class Placing implements Task {
    private final Range range;
    private final long readOffset;
    private final @Nullable LongSupplier room = pageRoom;
    private long pageRoomBytes;

    Placing(Range range, long readOffset) {
      this.range = range;
      this.readOffset = readOffset;
    }

    @Override
    public void perform() {
      Device device = range.file.device;
      for (int i = 0; i < REREADS && !device.hasKeptPages(); i++) {
        reread(device);
      }
      if (device.hasKeptPages()) {
        // A stream is never far ahead of its reader, so any page cache has room for it.
        pageRoomBytes = range.isBulk() && room != null ? room.getAsLong() : Long.MAX_VALUE;
      }
    }

    private void reread(Device device) {
      long buffer = Memory.allocate(1);
      try {
        long start = clock.nanos();
        if (buffer != 0 && range.file.source.read(readOffset, buffer, 1) > 0) {
          device.recordReread(clock.nanos() - start < PAGE_READ_NANOS);
        }
      } catch (IOException leftToTheApplication) {
        // Nothing is learned.
      } finally {
        Memory.free(buffer);
      }
    }

    @Override
    public void finish() {
      long bytes = Math.min(range.restBytes(), range.isBulk() ? affordableBytes() : Long.MAX_VALUE);
      if (pageRoomBytes > 0 && bytes <= pageRoomBytes) {
        range.landing = Landing.KERNEL;
      } else if (range.isBulk()
          && range.file.landing() == Landing.JVM
          && bytes <= buffers.capacityBytes()) {
        range.landing = Landing.JVM;
      } else {
        range.refused = true;
        stop(range, true);
        return;
      }
      range.file.bulkFetched |= range.isBulk();
      running.add(range);
    }
  }
}
