package dev.tipjar.inference.speculation.overlay;

import dev.tipjar.inference.speculation.host.OutOfRoomException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Versions of the overlay. The first write to some {@link Cells} in an epoch replaces their values
 * by a copy and logs the old ones, so reads never search, and rolling back or switching between
 * strands costs as much as was written, whatever the size of the heap.
 */
public final class Journal {
  private static final int INITIAL_ENTRIES = 256;
  private static final int ENTRY_BYTES = 16;

  int epoch = 1;
  private Cells[] cells = new Cells[INITIAL_ENTRIES];
  private long[] @Nullable [] before = new long[INITIAL_ENTRIES][];
  private int size;
  private int snapshots;
  private long bytes;
  private long limitBytes;

  Journal() {}

  /** Returns a point to roll back to. It is good until the next {@link #commit}. */
  public int mark() {
    epoch++;
    return size;
  }

  public void rollBack(int mark) {
    for (; size > mark; size--) {
      Cells changed = cells[size - 1];
      bytes -= cost(changed.values) + ENTRY_BYTES;
      changed.values = before[size - 1];
      before[size - 1] = null;
    }
    epoch++;
  }

  /** Keeps all writes for good. */
  public void commit() {
    for (; size > 0; size--) {
      bytes -= cost(before[size - 1]) + ENTRY_BYTES;
      before[size - 1] = null;
    }
    epoch++;
  }

  /**
   * Saves everything written since the last commit. It counts as used memory until dropped.
   *
   * @param companionBytes other memory that lives as long as the snapshot
   */
  public Snapshot snapshot(long companionBytes) {
    Snapshot snapshot = new Snapshot(size);
    snapshot.bytes = companionBytes;
    snapshots++;
    for (int i = 0; i < size; i++) {
      Cells changed = cells[i];
      if (changed.snapshot != snapshots) {
        changed.snapshot = snapshots;
        snapshot.cells[snapshot.count] = changed;
        snapshot.versions[snapshot.count++] = changed.values;
        snapshot.bytes += cost(changed.values) + ENTRY_BYTES;
      }
    }
    epoch++;
    charge(snapshot.bytes);
    return snapshot;
  }

  /** Redoes the writes of a snapshot, and drops it. */
  public void restore(Snapshot snapshot) {
    drop(snapshot);
    for (int i = 0; i < snapshot.count; i++) {
      replace(snapshot.cells[i], snapshot.versions[i]);
    }
    epoch++;
  }

  public void drop(Snapshot snapshot) {
    bytes -= snapshot.bytes;
  }

  /** Returns the share of the memory limit that is in use. */
  public double fullness() {
    return (double) bytes / limitBytes;
  }

  /** Installs a version that may be written in place until the epoch ends. */
  long[] own(Cells target, long[] values) {
    replace(target, values);
    target.epoch = epoch;
    return values;
  }

  /** Installs a version that others share. */
  void replace(Cells target, long @Nullable [] values) {
    if (size == cells.length) {
      cells = Arrays.copyOf(cells, size * 2);
      before = Arrays.copyOf(before, size * 2);
    }
    cells[size] = target;
    before[size++] = target.values;
    target.values = values;
    target.epoch = 0;
    charge(cost(values) + ENTRY_BYTES);
  }

  void charge(long more) {
    bytes += more;
    if (bytes > limitBytes) {
      throw new OutOfRoomException();
    }
  }

  void reset(long newLimitBytes) {
    cells = new Cells[INITIAL_ENTRIES];
    before = new long[INITIAL_ENTRIES][];
    size = 0;
    bytes = 0;
    limitBytes = newLimitBytes;
  }

  static long cost(long @Nullable [] values) {
    return values == null || values == Elements.UNKNOWN_PAGE ? 0 : 16 + 8L * values.length;
  }
}
