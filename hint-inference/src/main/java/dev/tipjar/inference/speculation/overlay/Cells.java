package dev.tipjar.inference.speculation.overlay;

import org.jspecify.annotations.Nullable;

/** The unit of copy-on-write: the fields of an object, or one page of an array. */
public class Cells {
  /** The current version, or null while everything is as in the real object, or zero. */
  long @Nullable [] values;

  /** The journal's epoch in which {@link #values} may be written in place. */
  int epoch;

  /** The last snapshot that took these cells. */
  int snapshot;

  Cells() {}
}
