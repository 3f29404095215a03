package dev.tipjar.cache.device;

import java.util.ArrayDeque;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The queue of one disk, or of a whole device whose disks cannot be told apart. */
final class Lane {
  private final boolean sweeps;
  private final ArrayDeque<Request> demands = new ArrayDeque<>();
  private final ArrayDeque<Request> inOrder = new ArrayDeque<>();
  private final TreeSet<Request> byPlace = new TreeSet<>();
  private @Nullable Request arm;

  /** Reads that have started and not finished, the application's own included. */
  int outstanding;

  /** A lane that sweeps serves prefetches in C-SCAN order, any other as they arrive. */
  Lane(boolean sweeps) {
    this.sweeps = sweeps;
  }

  void add(Request request, boolean demand) {
    if (demand) {
      demands.add(request);
    } else if (sweeps) {
      byPlace.add(request);
    } else {
      inOrder.add(request);
    }
  }

  void remove(Request request) {
    if (!demands.remove(request) && !byPlace.remove(request)) {
      inOrder.remove(request);
    }
  }

  @Nullable Request poll() {
    if (!demands.isEmpty()) {
      return demands.poll();
    }
    if (byPlace.isEmpty()) {
      return inOrder.poll();
    }
    Request ahead = arm == null ? null : byPlace.higher(arm);
    Request next = ahead == null ? byPlace.first() : ahead;
    byPlace.remove(next);
    arm = next;
    return next;
  }
}
