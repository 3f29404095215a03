package dev.tipjar.cli.simulate.replay;

import java.util.PriorityQueue;
import java.util.function.LongToIntFunction;

/** The clock, and disks that each serve one fetch at a time in the order of submission. */
final class DiskArray implements VirtualCache.Disks {
  /** Fetches come in the order of the trace, so it takes a queue to keep several disks busy. */
  private static final int OUTSTANDING_PER_DISK = 8;

  private final int fetchTime;
  private final long[] idleFrom;
  private final PriorityQueue<Arrival> arrivals = new PriorityQueue<>();
  private LongToIntFunction layout = block -> 0;
  private long now;

  private record Arrival(long time, Runnable action) implements Comparable<Arrival> {
    @Override
    public int compareTo(Arrival other) {
      return Long.compare(time, other.time);
    }
  }

  DiskArray(int count, int fetchTime) {
    this.fetchTime = fetchTime;
    idleFrom = new long[count];
  }

  /** Says which disk holds each block. */
  void setLayout(LongToIntFunction diskOfBlock) {
    layout = diskOfBlock;
  }

  @Override
  public int count() {
    return idleFrom.length;
  }

  @Override
  public int fetchTime() {
    return fetchTime;
  }

  /** One disk has no queue, so that a buffer is given up only as its fetch begins, as in Cao's. */
  @Override
  public boolean hasRoom() {
    return arrivals.size() < (count() == 1 ? 1 : count() * OUTSTANDING_PER_DISK);
  }

  @Override
  public void submit(long block, Runnable arrival) {
    int disk = layout.applyAsInt(block);
    idleFrom[disk] = Math.max(now, idleFrom[disk]) + fetchTime;
    arrivals.add(new Arrival(idleFrom[disk], arrival));
  }

  boolean isIdleFor(long block) {
    return idleFrom[layout.applyAsInt(block)] <= now;
  }

  long now() {
    return now;
  }

  /** Lets one unit of time pass. */
  void tick() {
    advanceTo(now + 1);
  }

  /** Lets time pass until the next fetch ends. */
  void awaitArrival() {
    advanceTo(arrivals.element().time());
  }

  private void advanceTo(long time) {
    now = time;
    while (!arrivals.isEmpty() && arrivals.element().time() <= now) {
      arrivals.remove().action().run();
    }
  }
}
