package dev.tipjar.inference.speculation.overlay;

import org.jspecify.annotations.Nullable;

/** The versions of everything that a strand has written, kept while other strands run. */
public final class Snapshot {
  final Cells[] cells;
  final long[] @Nullable [] versions;
  int count;
  long bytes;

  Snapshot(int capacity) {
    cells = new Cells[capacity];
    versions = new long[capacity][];
  }
}
