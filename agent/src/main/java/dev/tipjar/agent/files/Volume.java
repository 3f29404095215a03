package dev.tipjar.agent.files;

import dev.tipjar.cache.device.Device;

/** A mount that holds stored data. */
public final class Volume {
  final Device device;

  /** Whether the {@code consistency} option lets the JVM's cache answer for its files. */
  final boolean answerable;

  /** Whether it is FUSE, where the kernel trusts cached attributes even across an open. */
  final boolean fuse;

  private volatile boolean suspect;

  /** Reads through descriptors opened ahead. Races are benign: it only picks which are probed. */
  int readsAhead;

  Volume(Device device, boolean answerable, boolean fuse, boolean suspect) {
    this.device = device;
    this.answerable = answerable;
    this.fuse = fuse;
    this.suspect = suspect;
  }

  /** Whether a file on it may well be slow, before any read of that file has shown it. */
  public boolean isSuspect() {
    return suspect;
  }

  /** Notes that a read of it was slow. */
  public void stalled() {
    suspect = true;
  }
}
