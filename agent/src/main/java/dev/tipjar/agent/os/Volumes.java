package dev.tipjar.agent.os;

import dev.tipjar.cache.device.Geometry;
import org.jspecify.annotations.Nullable;

/** Finds the geometry of md and LVM volumes in sysfs. */
public final class Volumes {
  private static final int DEEPEST_STACK = 8;

  private Volumes() {}

  /**
   * The geometry of a block device, or null. Such volumes report their stripe unit as the minimum
   * size of a request and a full stripe as the optimal one. Solid-state members are left to
   * measurement, since two reads at a time would starve them.
   *
   * @param sysfs where sysfs is mounted
   * @param number the device as "major:minor"
   */
  public static @Nullable Geometry geometry(String sysfs, String number) {
    String device = sysfs + "/dev/block/" + number;
    String volume = new OwnFile(device + "/partition").exists() ? device + "/.." : device;
    long unit = KernelFiles.readNumber(volume + "/queue/minimum_io_size");
    long stripe = KernelFiles.readNumber(volume + "/queue/optimal_io_size");
    if (unit <= 0
        || unit > Integer.MAX_VALUE
        || stripe < 2 * unit
        || stripe % unit != 0
        || KernelFiles.readNumber(volume + "/queue/rotational") != 1
        || stripe / unit > members(volume, DEEPEST_STACK)) {
      return null;
    }
    return new Geometry((int) (stripe / unit), (int) unit);
  }

  /** Single disks report such sizes too, for other reasons; only the count tells them apart. */
  private static int members(String volume, int depth) {
    String[] below = depth == 0 ? null : new OwnFile(volume + "/slaves").list();
    int count = 0;
    for (int i = 0; below != null && i < below.length; i++) {
      count += members(volume + "/slaves/" + below[i], depth - 1);
    }
    return Math.max(1, count);
  }
}
