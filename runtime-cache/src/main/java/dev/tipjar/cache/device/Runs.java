package dev.tipjar.cache.device;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Run}s of one file, on a device whose client may care about order. Only as many reads
 * of a run are let out at once as its {@link RunWindow} allows, and only as many runs as its {@link
 * DescriptorTrial} does. The cache's lock guards it.
 */
public final class Runs {
  private final Device device;
  private final List<Run> runs = new ArrayList<>(0);

  // Of the last run to finish.
  private long lastEnd = -1;
  private boolean lastApart;

  /** Creates those of a file that has no read under way. */
  public Runs(Device device) {
    this.device = device;
  }

  /** How many have a read queued or in flight. */
  public int count() {
    return runs.size();
  }

  /**
   * Adds a read, and returns whether it may be queued now. If not, {@link #nextAfter} gives it
   * back.
   *
   * @param apart whether it should have a descriptor of its own, if it starts a run
   */
  public boolean admit(Request request, boolean apart) {
    Run run = join(request, apart);
    boolean admitted = run.heldBack.isEmpty() && hasRoom(run);
    if (admitted) {
      run.letOut(request);
    } else {
      run.heldBack.add(request);
    }
    return admitted;
  }

  /** Adds a read that starts at once, whatever the window, unless it has been admitted before. */
  public void start(Request request, boolean apart) {
    if (request.run == null) {
      join(request, apart).letOut(request);
    }
  }

  /** Whether a read at an offset could start without exceeding the window of a run. */
  public boolean hasRoomAt(long offset) {
    Run run = endingAt(offset);
    if (run == null || (run.heldBack.isEmpty() && hasRoom(run))) {
      return true;
    }
    run.turnedAway = true;
    return false;
  }

  /**
   * Whether a demand may start now. It waits for prefetches, but not for another thread's reads.
   */
  public boolean hasRoomForDemandAt(long offset) {
    Run run = endingAt(offset);
    return run == null || !run.endsInPrefetch || hasRoomAt(offset);
  }

  /** Whether a prefetch at an offset would continue a run, or the file has room for another. */
  public boolean mayBeginAt(long offset) {
    return runs.size() < device.descriptors().readsPerFile() || endingAt(offset) != null;
  }

  /**
   * Tells the device of a read that has just ended well. Call it before {@link #leave}.
   *
   * @return whether the window was keeping the reads after it waiting
   */
  public boolean measure(Request request, long nanos, boolean slow, boolean small, long nowNanos) {
    Run run = request.run;
    if (run == null) {
      return false;
    } else if (!request.opensRun && !device.descriptors().queuesReads()) {
      device
          .runWindow()
          .record(request.length, nanos, slow, request.activeAtStart, run.active, run.isHeldBack());
    } else if (request.opensRun && slow) {
      int othersApart = 0;
      for (Run other : runs) {
        othersApart += other != run && other.apart ? 1 : 0;
      }
      device.descriptors().record(nanos, nowNanos, runs.size() - 1, othersApart);
      // A stream can reach a place further on by skipping, which is quicker than a new request.
      if (request.offset < lastEnd && device.pending() == 1 && small) {
        device.runWindow().recordSeek(nanos);
      }
    }
    return !request.opensRun && run.isHeldBack();
  }

  /** Notes that a read which was let out has ended or been dropped. */
  public void leave(Request request) {
    Run run = request.run;
    if (run != null) {
      run.turnedAway = false;
      if (--run.active == 0 && run.heldBack.isEmpty()) {
        runs.remove(run);
        lastEnd = run.end;
        lastApart = run.apart;
      }
    }
  }

  /** A read that was held back behind one that has left, and may now be queued. */
  public @Nullable Request nextAfter(Request left) {
    Run run = left.run;
    Request next = run != null && hasRoom(run) ? run.heldBack.poll() : null;
    if (run != null && next != null) {
      run.letOut(next);
    }
    return next;
  }

  private Run join(Request request, boolean apart) {
    Run run = endingAt(request.offset);
    request.opensRun = run == null && request.offset != lastEnd;
    if (run == null) {
      run = new Run(request.opensRun ? apart : lastApart && request.prefetch);
      runs.add(run);
    }
    run.end = request.offset + request.length;
    run.endsInPrefetch = request.prefetch;
    request.run = run;
    return run;
  }

  private boolean hasRoom(Run run) {
    return run.active < (device.descriptors().queuesReads() ? 1 : device.runWindow().reads());
  }

  private @Nullable Run endingAt(long offset) {
    for (Run run : runs) {
      if (run.end == offset) {
        return run;
      }
    }
    return null;
  }
}
