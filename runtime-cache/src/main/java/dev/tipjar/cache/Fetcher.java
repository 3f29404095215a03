package dev.tipjar.cache;

import dev.tipjar.cache.device.Device;
import dev.tipjar.cache.device.Request;
import dev.tipjar.cache.memory.Memory;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Takes fetches through their life: queued, started, performed, ended. Only {@link #perform} does
 * I/O, and it alone is called without the cache's lock.
 */
class Fetcher {
  /** The size of the reads of {@link BulkFetcher} and {@link PageStream}. */
  static final int LARGE_READ_BYTES = 256 << 10;

  private final Core core;

  /** The devices that have queued reads. */
  private final List<Device> waiting = new ArrayList<>();

  private final List<SeekProbe> probes = new ArrayList<>();

  volatile @Nullable PrefetchObserver observer;

  Fetcher(Core core) {
    this.core = core;
  }

  /** Makes a fetch of consecutive blocks, taking over the pin that each was created with. */
  Fetch create(Block[] blocks, boolean prefetch) {
    CachedFile file = blocks[0].file;
    long offset = blocks[0].index << core.blockShift;
    long length = Math.min((long) blocks.length << core.blockShift, file.size() - offset);
    Fetch fetch = new Fetch(core, file, blocks, offset, (int) Math.max(1, length), prefetch);
    for (Block block : blocks) {
      block.fetch = fetch;
    }
    file.fetches++;
    return fetch;
  }

  /** Makes a fetch whose bytes are left to the kernel's page cache, and take no buffer. */
  Fetch createForPages(CachedFile file, long offset, int length) {
    file.fetches++;
    return new Fetch(core, file, new Block[0], offset, length, true);
  }

  boolean hasRoom(Device device) {
    return device.hasRoom();
  }

  /** Queues a fetch, or holds it back until the reads just before it have ended. */
  void enqueue(Fetch fetch) {
    Run run = Run.join(fetch);
    if (run == null || run.admits(fetch)) {
      queue(fetch);
    }
  }

  /** Whether a large read at an offset could start now. */
  boolean isFreeForLargeRead(CachedFile file, long offset) {
    return file.device.isFreeForLargeRead(core.depthLimit) && Run.hasRoomAt(file, offset);
  }

  /** Has a far read of a file timed, if its device is waiting for that. */
  void probeIfWanted(CachedFile file) {
    if (!file.device.descriptors().queuesReads() && file.device.runWindow().claimProbe()) {
      probes.add(new SeekProbe(core, file));
    }
  }

  private void queue(Fetch fetch) {
    Device device = fetch.device;
    device.enqueue(fetch, !fetch.prefetch);
    if (!waiting.contains(device)) {
      waiting.add(device);
    }
  }

  /** Starts every queued fetch that its device has room for, and drops those nobody wants now. */
  void dispatch(List<Runnable> tasks) {
    tasks.addAll(probes);
    probes.clear();
    for (int i = waiting.size() - 1; i >= 0; i--) {
      Device device = waiting.get(i);
      for (Request next = device.poll(core.depthLimit);
          next != null;
          next = device.poll(core.depthLimit)) {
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
  void start(Fetch fetch) {
    Run run = fetch.run == null ? Run.join(fetch) : null;
    if (run != null) {
      run.letOut(fetch);
    }
    fetch.device.start(fetch);
  }

  /**
   * Like {@link #start}, for a read that skips the queue and is paced by the device's bandwidth.
   */
  Fetch startLarge(Fetch fetch, HintSource source) {
    Device device = fetch.device;
    fetch.largeFor = source;
    source.hintedBlocks += ((fetch.length - 1) >> core.blockShift) + 1;
    device.bandwidth().started(fetch.length, core.clock.nanos(), device.timings().diskNanos());
    start(fetch);
    return fetch;
  }

  /** Reads a started fetch. An error is dropped: the application's own read will meet it. */
  void perform(Fetch fetch) {
    long begun = core.clock.nanos();
    boolean inPlace = fetch.blocks.length == 1 && fetch.blocks[0].address != 0;
    long buffer = inPlace ? fetch.blocks[0].address : Memory.allocate(fetch.length);
    long readNanos = 0;
    int count = FileSource.UNAVAILABLE;
    try {
      if (buffer != 0) {
        Runnable observed = observe(fetch);
        long reading = core.clock.nanos();
        count = read(fetch, buffer);
        readNanos = core.clock.nanos() - reading;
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
    synchronized (core) {
      end(fetch, count, readNanos);
      long driverNanos = core.clock.nanos() - begun - readNanos;
      if (driverNanos > 0 && fetch.largeFor == null) {
        fetch.device.timings().recordDriver(driverNanos);
      }
    }
  }

  private @Nullable Runnable observe(Fetch fetch) {
    PrefetchObserver listening = observer;
    if (listening == null || !fetch.prefetch) {
      return null;
    }
    // A benign race: a read that has just claimed the block has taken its source away.
    HintSource source = fetch.largeFor != null ? fetch.largeFor : fetch.blocks[0].source;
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
      return fetch.run != null && fetch.run.apart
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
    int blockBytes = 1 << core.blockShift;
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
    boolean slow = succeeded && core.isSlow(readNanos, fetch.length);
    if (slow) {
      fetch.device.recordEnd(fetch, readNanos, core.clock.nanos());
    }
    if (succeeded && fetch.run != null) {
      fetch.run.measure(fetch, readNanos, slow, core.clock.nanos());
      if (!fetch.opensRun && fetch.run.isHeldBack()) {
        probeIfWanted(file);
      } else if (fetch.opensRun && slow && fetch.bulk == null) {
        // Now, before the planner can start a trial that a sweep would make needless.
        core.considerSweep(file, fetch.offset);
      }
    }
    if (fetch.largeFor == null) {
      measure(fetch, succeeded, slow, readNanos);
    } else {
      measureLarge(fetch, count, slow, readNanos);
    }
    if (succeeded) {
      file.failures = 0;
      core.counters.fetchedBlocks += fetch.blocks.length;
      core.counters.prefetches += fetch.prefetch ? 1 : 0;
      core.counters.prefetchedBytes += fetch.prefetch ? count : 0;
      release(fetch);
      leaveRun(fetch);
    } else {
      file.failures += count == FileSource.UNAVAILABLE ? 0 : 1;
      cancel(fetch);
    }
  }

  private void measure(Fetch fetch, boolean succeeded, boolean slow, long readNanos) {
    fetch.device.finish(fetch, readNanos, slow || (succeeded && fetch.isFromTier()));
    if (slow && !fetch.prefetch) {
      core.missed(fetch.file, fetch.offset, readNanos);
    }
    if (succeeded && !fetch.isFromTier()) {
      fetch.file.recordRead(slow);
      if (fetch.blocks[0].sponsor != null) {
        // The timing just taken may have moved its horizon.
        core.planner.consider(fetch.blocks[0].sponsor);
      }
    }
  }

  /** A large read says nothing of T_disk, and a bulk one nothing of what the application finds. */
  private void measureLarge(Fetch fetch, int count, boolean slow, long readNanos) {
    fetch.device.finish(fetch, readNanos, false);
    fetch.device.bandwidth().ended(fetch.length, Math.max(0, count), core.clock.nanos());
    Sweep sweep = fetch.bulk == null ? null : BulkFetcher.sweepOf(fetch.bulk);
    if (sweep != null) {
      sweep.reached(fetch.offset + fetch.length);
    }
    if (fetch.bulk == null && count > 0) {
      fetch.file.recordRead(slow);
    } else if (fetch.bulk != null && core.bulk != null && count == FileSource.UNAVAILABLE) {
      core.bulk.unavailable(fetch, fetch.bulk);
    }
  }

  private static boolean isWanted(Fetch fetch) {
    for (Block block : fetch.blocks) {
      if (block.pinCount() > 1 || (block.sequence != null && !block.isDead())) {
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
      block.releaseSponsor();
      if (block.source != null) {
        block.source.prefetchedBlocks--;
      }
      if (!block.isDead()) {
        core.buffers.drop(block);
      }
    }
    fetch.ended.open();
  }

  private void leaveRun(Fetch fetch) {
    Run run = fetch.run;
    if (run != null) {
      run.leave();
      for (Fetch next = run.nextAdmitted(); next != null; next = run.nextAdmitted()) {
        queue(next);
      }
    }
  }

  static void release(Fetch fetch) {
    for (Block block : fetch.blocks) {
      block.fetch = null;
      block.unpin();
    }
    fetch.file.fetches--;
  }
}
