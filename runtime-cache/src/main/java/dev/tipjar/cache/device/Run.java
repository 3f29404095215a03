package dev.tipjar.cache.device;

import java.util.ArrayDeque;

/**
 * Reads of one file that each begin where the one before ends. A server that keeps a stream for
 * each descriptor must see them in order and through one descriptor. A scattered read is a run of
 * one.
 */
final class Run {
  /** Whether its reads go through a descriptor other than the application's. */
  final boolean apart;

  final ArrayDeque<Request> heldBack = new ArrayDeque<>(0);
  long end;
  boolean endsInPrefetch;

  /** Its reads that are queued at the device or in flight. */
  int active;

  /** Whether a large read was turned away since one of its reads last ended. */
  boolean turnedAway;

  Run(boolean apart) {
    this.apart = apart;
  }

  /** Counts a read that has joined as under way. */
  void letOut(Request request) {
    request.activeAtStart = ++active;
  }

  /** Whether reads of it are being kept waiting. */
  boolean isHeldBack() {
    return turnedAway || !heldBack.isEmpty();
  }
}
