package dev.tipjar.cache.io;

import dev.tipjar.cache.device.DescriptorTrial;
import dev.tipjar.cache.device.Device;
import dev.tipjar.cache.device.Request;
import dev.tipjar.cache.device.Runs;
import dev.tipjar.cache.memory.Memory;
import dev.tipjar.cache.store.Block;
import dev.tipjar.cache.store.Buffers;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.Counters;
import dev.tipjar.cache.store.FileSource;
import dev.tipjar.cache.store.HintSource;
import dev.tipjar.cache.store.Landing;
import dev.tipjar.cache.store.Settings;
import dev.tipjar.cache.store.Tier;
import dev.tipjar.cache.threads.Clock;
import dev.tipjar.cache.threads.Task;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Takes fetches through their life: queued, started, performed, ended. Only {@link #perform} does
 * I/O, and it alone is called without the cache's lock.
 */
public final class Fetcher implements FetchQueue {
  final int blockShift;
  private final Settings settings;
  private final Clock clock;
  private final Buffers buffers;
  private final Counters counters;
  private int depthLimit = Integer.MAX_VALUE;
  private long bulkBytes;

  /** The devices that have queued reads. */
  private final List<Device> waiting = new ArrayList<>();

  private final List<Task> probes = new ArrayList<>();

  private volatile @Nullable PrefetchObserver observer;

  /** Creates one with nothing queued. */
  public Fetcher(Settings settings, Clock clock, Buffers buffers, Counters counters) {
    this.settings = settings;
    this.clock = clock;
    this.buffers = buffers;
    this.counters = counters;
    blockShift = buffers.blockShift;
  }

  /** Sets who hears of each prefetch; null for nobody. */
  public void setObserver(@Nullable PrefetchObserver listener) {
    observer = listener;
  }

  /** The bytes of the bulk reads that have been made or are under way. */
  public long bulkBytes() {
    return bulkBytes;
  }

  /** Limits the reads in flight on each device. */
  public void setDepthLimit(int reads) {
    depthLimit = reads;
  }

  @Override
  public int depthLimit() {
    return depthLimit;
  }

  @Override
  public void prefetch(Block[] blocks) {
    enqueue(create(blocks, true));
  }

  /** Makes a fetch of consecutive blocks, taking over the pin that each was created with. */
  public Fetch create(Block[] blocks, boolean prefetch) {
    CachedFile file = blocks[0].file;
    long offset = blocks[0].index << blockShift;
    long length = Math.min((long) blocks.length << blockShift, file.size() - offset);
    Fetch fetch = new Fetch(this, file, blocks, offset, (int) Math.max(1, length), prefetch);
    for (Block block : blocks) {
      block.fetch = fetch;
    }
    file.fetches++;
    return fetch;
  }

  /** Makes a fetch whose bytes are left to the kernel's page cache, and take no buffer. */
  public Fetch createForPages(CachedFile file, long offset, int length) {
    file.fetches++;
    return new Fetch(this, file, new Block[0], offset, length, true);
  }

  @Override
  public boolean hasRoom(Device device) {
    return device.hasRoom();
  }

  /** Queues a fetch, or holds it back until the reads just before it have ended. */
  public void enqueue(Fetch fetch) {
    if (!keepsOrder(fetch) || fetch.file.runs.admit(fetch, goesApart(fetch))) {
      queue(fetch);
    }
  }

  /** Whether a large read at an offset could start now. */
  public boolean isFreeForLargeRead(CachedFile file, long offset) {
    return file.device.isFreeForLargeRead(depthLimit) && file.runs.hasRoomAt(offset);
  }

  /** Has far reads of a file timed, if its device is waiting for that. */
  public void probeIfWanted(CachedFile file) {
    if (file.device.descriptors().queuesReads()) {
      return;
    }
    int probe = file.device.runWindow().claimProbe();
    if (probe > 0) {
      probes.add(new SeekProbe(file, probe, settings, clock));
    }
    int pair = file.device.runWindow().claimPair(file.size());
    if (pair > 0) {
      probes.addAll(PairProbe.of(file, pair, clock));
    }
  }

  private void queue(Fetch fetch) {
    Device device = fetch.device;
    device.enqueue(fetch, !fetch.prefetch);
    if (!waiting.contains(device)) {
      waiting.add(device);
    }
  }

  /** Whether a probe is waiting to be started. */
  public boolean hasProbes() {
    return !probes.isEmpty();
  }

  /** Starts every queued fetch that its device has room for, and drops those nobody wants now. */
  public void dispatch(List<Task> tasks) {
    tasks.addAll(probes);
    probes.clear();
    for (int i = waiting.size() - 1; i >= 0; i--) {
      Device device = waiting.get(i);
      for (Request next = device.poll(depthLimit); next != null; next = device.poll(depthLimit)) {
        Fetch fetch = (Fetch) next;
        if (isWanted(fetch)) {
          start(fetch);
          tasks.add(fetch);
        } else {
          cancel(fetch);
        }
      }
      if (!device.hasQueued()) {
        waiting.remove(i);
      }
    }
  }

  /** After this the caller must see to it that the fetch is performed. */
  public void start(Fetch fetch) {
    if (keepsOrder(fetch)) {
      fetch.file.runs.start(fetch, goesApart(fetch));
    }
    fetch.device.start(fetch);
  }

  /**
   * Like {@link #start}, for a read that skips the queue and is paced by the device's bandwidth.
   */
  public Fetch startLarge(Fetch fetch, Fetch.Owner owner) {
    Device device = fetch.device;
    fetch.owner = owner;
    bulkBytes += owner.isBulk() ? fetch.length : 0;
    owner.source().hintedBlocks += ((fetch.length - 1) >> blockShift) + 1;
    device.bandwidth().started(fetch.length, clock.nanos(), device.timings().diskNanos());
    start(fetch);
    return fetch;
  }

  /** Reads a started fetch. An error is dropped: the application's own read will meet it. */
  void perform(Fetch fetch) {
    long begun = clock.nanos();
    boolean inPlace = fetch.blocks.length == 1 && fetch.blocks[0].address != 0;
    long buffer = inPlace ? fetch.blocks[0].address : Memory.allocate(fetch.length);
    long readNanos = 0;
    int count = FileSource.UNAVAILABLE;
    try {
      if (buffer != 0) {
        Runnable observed = observe(fetch);
        long reading = clock.nanos();
        count = read(fetch, buffer);
        readNanos = clock.nanos() - reading;
        if (observed != null) {
          observed.run();
        }
      }
      if (succeeded(fetch, count)) {
        publish(fetch, inPlace ? 0 : buffer);
      }
    } finally {
      fetch.ended.open();
      if (!inPlace) {
        Memory.free(buffer);
      }
    }
    fetch.count = count;
    fetch.readNanos = readNanos;
    fetch.driverNanos = clock.nanos() - begun - readNanos;
  }

  /** Takes in a fetch that has been performed. The wait for the lock is no part of T_driver. */
  void finish(Fetch fetch) {
    long begun = clock.nanos();
    end(fetch, fetch.count, fetch.readNanos);
    long driverNanos = fetch.driverNanos + clock.nanos() - begun;
    if (driverNanos > 0 && fetch.owner == null) {
      fetch.device.timings().recordDriver(driverNanos);
    }
  }

  private static boolean keepsOrder(Fetch fetch) {
    return fetch.file.device.measuresDescriptors() && !fetch.isFromTier();
  }

  /** A stream in the page cache keeps to the descriptor that the application reads behind it. */
  private static boolean goesApart(Fetch fetch) {
    DescriptorTrial descriptors = fetch.file.device.descriptors();
    if (fetch.owner != null) {
      return fetch.owner.isBulk() && (descriptors.wantsOneEach() || descriptors.poorGapNanos() > 0);
    }
    // Opening another descriptor can make the kernel drop the pages that bulk fetch has left.
    return fetch.prefetch && descriptors.wantsOneEach() && !fetch.file.bulkFetched;
  }

  private @Nullable Runnable observe(Fetch fetch) {
    PrefetchObserver listening = observer;
    if (listening == null || !fetch.prefetch) {
      return null;
    }
    // A benign race: a read that has just claimed the block has taken its source away.
    HintSource source = fetch.owner != null ? fetch.owner.source() : fetch.blocks[0].source;
    return listening.started(
        fetch.file, fetch.offset, fetch.length, source == null ? "" : source.name());
  }

  private static int read(Fetch fetch, long buffer) {
    Tier tier = fetch.file.tier;
    if (tier != null && fetch.isFromTier() && tier.read(fetch.offset, buffer, fetch.length)) {
      return fetch.length;
    }
    try {
      if (tier != null) {
        return tier.readStorage(fetch.offset, buffer, fetch.length);
      }
      return fetch.isApart()
          ? fetch.file.source.readApart(fetch.offset, buffer, fetch.length)
          : fetch.file.source.read(fetch.offset, buffer, fetch.length);
    } catch (IOException e) {
      return 0;
    }
  }

  private static boolean succeeded(Fetch fetch, int count) {
    return count == fetch.length || (count > 0 && fetch.file.landing() == Landing.KERNEL);
  }

  private void publish(Fetch fetch, long staging) {
    int blockBytes = 1 << blockShift;
    for (int i = 0; i < fetch.blocks.length; i++) {
      Block block = fetch.blocks[i];
      int from = i * blockBytes;
      if (staging != 0 && block.address != 0) {
        Memory.copy(staging + from, null, block.address, Math.min(blockBytes, fetch.length - from));
      }
      block.ready = true;
    }
  }

  private void end(Fetch fetch, int count, long readNanos) {
    CachedFile file = fetch.file;

    boolean succeeded = succeeded(fetch, count);
    boolean slow = succeeded && settings.isSlow(readNanos, fetch.length);
    if (slow) {
      fetch.device.recordEnd(fetch, readNanos, clock.nanos());
    }
    boolean small = fetch.length < Settings.LARGE_READ_BYTES;
    if (succeeded && file.runs.measure(fetch, readNanos, slow, small, clock.nanos())) {
      probeIfWanted(file);
    }
    // A large read says nothing of T_disk, and a bulk one nothing of what the application finds.
    Fetch.Owner owner = fetch.owner;
    fetch.device.finish(
        fetch, readNanos, owner == null && (slow || (succeeded && fetch.isFromTier())));
    if (succeeded && !fetch.isFromTier() && (owner == null || !owner.isBulk())) {
      file.recordRead(slow, fetch.offset);
    }
    if (owner != null) {
      fetch.device.bandwidth().ended(fetch.length, Math.max(0, count), clock.nanos());
      bulkBytes -= owner.isBulk() && count == FileSource.UNAVAILABLE ? fetch.length : 0;
      owner.ended(fetch, count);
    }
    if (succeeded) {
      file.failures = 0;
      counters.fetchedBlocks += fetch.blocks.length;
      counters.prefetches += fetch.prefetch ? 1 : 0;
      counters.prefetchedBytes += fetch.prefetch ? count : 0;
      release(fetch);
      leaveRun(fetch);
    } else {
      file.failures += count == FileSource.UNAVAILABLE ? 0 : 1;
      cancel(fetch);
    }
  }

  private static boolean isWanted(Fetch fetch) {
    for (Block block : fetch.blocks) {
      if (block.pinCount() > 1 || (block.holder != null && !block.isDead())) {
        return true;
      }
    }
    return false;
  }

  /** Drops the blocks of a fetch that read nothing. They cost no bytes, so they are no waste. */
  private void cancel(Fetch fetch) {
    release(fetch);
    leaveRun(fetch);
    for (Block block : fetch.blocks) {
      block.clearFetchedFor();
      if (block.source != null) {
        block.source.prefetchedBlocks--;
      }
      if (!block.isDead()) {
        buffers.drop(block);
      }
    }
    fetch.ended.open();
  }

  private void leaveRun(Fetch fetch) {
    Runs runs = fetch.file.runs;
    runs.leave(fetch);
    for (Request next = runs.nextAfter(fetch); next != null; next = runs.nextAfter(fetch)) {
      queue((Fetch) next);
    }
  }

  private static void release(Fetch fetch) {
    for (Block block : fetch.blocks) {
      block.fetch = null;
      block.unpin();
    }
    fetch.file.fetches--;
  }
}
