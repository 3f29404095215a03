package dev.tipjar.agent.files;

import dev.tipjar.agent.os.MountTable.Mount;
import dev.tipjar.cache.device.Device;

/** A mount that holds stored data. */
public final class Volume {
  final Device device;
  final Mount mount;

  /** Whether the {@code consistency} option lets the JVM's cache answer for its files. */
  final boolean answerable;

  /** Whether it is FUSE, where the kernel trusts cached attributes even across an open. */
  final boolean fuse;

  /** Whether it has been unmounted, so that its device number may now be another's. */
  volatile boolean gone;

  /** Whether every writer of its files is identified, or will identify itself. */
  volatile boolean writersKnown;

  private volatile boolean suspect;

  /** Reads through descriptors opened ahead. Races are benign: it only picks which are probed. */
  int readsAhead;

  Volume(Device device, Mount mount, boolean answerable, boolean suspect) {
    this.device = device;
    this.mount = mount;
    this.answerable = answerable;
    this.fuse = mount.type().startsWith("fuse");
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
