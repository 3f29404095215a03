package dev.tipjar.cache;

import dev.tipjar.cache.device.DescriptorTrial;
import dev.tipjar.cache.device.Device;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * Fetches of one file that each begin where the one before ends. A server that keeps a stream for
 * each descriptor must see them in order and through one descriptor, so only as many are let out at
 * once as the device's {@link dev.tipjar.cache.device.RunWindow} allows. A scattered read is a run
 * of one. The cache's lock guards it.
 */
final class Run {
  private final CachedFile file;
  private final ArrayDeque<Fetch> heldBack = new ArrayDeque<>(0);

  /** Whether its reads go through a descriptor other than the application's. */
  final boolean apart;

  private long end;
  private boolean endsInPrefetch;

  /** Its fetches that are queued at the device or in flight. */
  private int active;

  /** Whether a large read was turned away since a fetch last ended. */
  private boolean turnedAway;

  private Run(CachedFile file, boolean apart) {
    this.file = file;
    this.apart = apart;
  }

  /** Adds a fetch to the run that it continues, or to a new one. Null where order is no matter. */
  static @Nullable Run join(Fetch fetch) {
    CachedFile file = fetch.file;
    if (!file.device.measuresDescriptors() || fetch.isFromTier()) {
      return null;
    }
    Run run = endingAt(file, fetch.offset);
    fetch.opensRun = run == null && fetch.offset != file.lastRunEnd;
    if (run == null) {
      run = new Run(file, fetch.opensRun ? goesApart(fetch) : file.lastRunApart && fetch.prefetch);
      file.runs.add(run);
    }
    run.end = fetch.offset + fetch.length;
    run.endsInPrefetch = fetch.prefetch;
    fetch.run = run;
    return run;
  }

  /** Whether a read at an offset could start without exceeding the window of a run. */
  static boolean hasRoomAt(CachedFile file, long offset) {
    Run run = endingAt(file, offset);
    if (run == null || (run.heldBack.isEmpty() && run.hasRoom())) {
      return true;
    }
    run.turnedAway = true;
    return false;
  }

  /**
   * Whether a demand may start now. It waits for prefetches, but not for another thread's reads.
   */
  static boolean hasRoomForDemandAt(CachedFile file, long offset) {
    Run run = endingAt(file, offset);
    return run == null || !run.endsInPrefetch || hasRoomAt(file, offset);
  }

  /** Whether a prefetch at an offset would continue a run, or the file has room for another. */
  static boolean mayBeginAt(CachedFile file, long offset) {
    return file.runs.size() < file.device.descriptors().readsPerFile()
        || endingAt(file, offset) != null;
  }

  /** Returns whether a fetch that has joined may be queued now. If not, it is held back. */
  boolean admits(Fetch fetch) {
    if (heldBack.isEmpty() && hasRoom()) {
      letOut(fetch);
      return true;
    }
    heldBack.add(fetch);
    return false;
  }

  /** Counts a fetch that has joined as under way, whatever the window. */
  void letOut(Fetch fetch) {
    fetch.activeAtStart = ++active;
  }

  /** Whether the window is keeping reads of it waiting. */
  boolean isHeldBack() {
    return turnedAway || !heldBack.isEmpty();
  }

  /** Tells the device of a read that has just ended well. Call it before {@link #leave}. */
  void measure(Fetch fetch, long nanos, boolean slow, long nowNanos) {
    Device device = file.device;
    if (!fetch.opensRun) {
      if (!device.descriptors().queuesReads()) {
        device
            .runWindow()
            .record(fetch.length, nanos, slow, fetch.activeAtStart, active, isHeldBack());
      }
    } else if (slow) {
      int others = 0;
      int othersApart = 0;
      for (Run other : file.runs) {
        others += other == this ? 0 : 1;
        othersApart += other != this && other.apart ? 1 : 0;
      }
      device.descriptors().record(nanos, nowNanos, others, othersApart);
      // A stream can reach a place further on by skipping, which is quicker than a new request.
      boolean backwards = fetch.offset < file.lastRunEnd;
      if (backwards && device.pending() == 1 && fetch.length < Fetcher.LARGE_READ_BYTES) {
        device.runWindow().recordSeek(nanos);
      }
    }
  }

  /** One of its active fetches has ended or been dropped. */
  void leave() {
    turnedAway = false;
    if (--active == 0 && heldBack.isEmpty()) {
      file.runs.remove(this);
      file.lastRunEnd = end;
      file.lastRunApart = apart;
    }
  }

  /** A fetch that was held back and may now be queued. */
  @Nullable Fetch nextAdmitted() {
    Fetch next = hasRoom() ? heldBack.poll() : null;
    if (next != null) {
      letOut(next);
    }
    return next;
  }

  private boolean hasRoom() {
    return active < (file.device.descriptors().queuesReads() ? 1 : file.device.runWindow().reads());
  }

  /** A stream in the page cache keeps to the descriptor that the application reads behind it. */
  private static boolean goesApart(Fetch fetch) {
    DescriptorTrial descriptors = fetch.file.device.descriptors();
    if (fetch.bulk != null) {
      return descriptors.wantsOneEach() || descriptors.poorGapNanos() > 0;
    }
    // Opening another descriptor can make the kernel drop the pages that bulk fetch has left.
    return fetch.prefetch
        && fetch.largeFor == null
        && descriptors.wantsOneEach()
        && !fetch.file.bulkFetched;
  }

  private static @Nullable Run endingAt(CachedFile file, long offset) {
    for (Run run : file.runs) {
      if (run.end == offset) {
        return run;
      }
    }
    return null;
  }
}
