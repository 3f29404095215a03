package dev.tipjar.agent.files;

import dev.tipjar.agent.os.MountTable.Mount;
import dev.tipjar.agent.os.Sharing;
import dev.tipjar.cache.device.Device;

/** A mount that holds stored data. */
public final class Volume {
  final Device device;
  final Mount mount;

  /** Whether the {@code consistency} option lets the JVM's cache answer for its files. */
  final boolean answerable;

  /** Whether it is FUSE, where the kernel trusts cached attributes even across an open. */
  final boolean fuse;

  /** Whether the attributes that follow an open show every change that was made before it. */
  final boolean openProvesFreshness;

  /** Whether reads can be slow and attributes cached because they come from a server. */
  final boolean hasServer;

  /** Whether it has been unmounted, so that its device number may now be another's. */
  volatile boolean gone;

  /** Whether every writer of its files is identified, or will identify itself. */
  volatile boolean writersKnown;

  private volatile boolean suspect;

  /** Files that were read ahead of their open. Races are benign: it only picks which are probed. */
  int filesReadAhead;

  /** The longest recent pause between two reads of a file ahead of its open. Races are benign. */
  volatile long pauseNanos;

  Volume(Device device, Mount mount, boolean answerable, boolean suspect) {
    this.device = device;
    this.mount = mount;
    this.answerable = answerable;
    this.fuse = mount.isFuse();
    this.openProvesFreshness = !fuse && mount.sharing() != Sharing.UNCHECKED;
    this.hasServer = mount.hasServer();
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
