package dev.tipjar.agent.files;

import dev.tipjar.agent.base.Log;
import dev.tipjar.agent.options.Option;
import dev.tipjar.agent.options.Options;
import dev.tipjar.agent.options.Stripe;
import dev.tipjar.agent.os.MountTable;
import dev.tipjar.agent.os.MountTable.Mount;
import dev.tipjar.agent.os.OwnFile;
import dev.tipjar.agent.os.Sharing;
import dev.tipjar.agent.os.Stat;
import dev.tipjar.agent.os.Sys;
import dev.tipjar.agent.os.Volumes;
import dev.tipjar.cache.BlockCache;
import dev.tipjar.cache.device.Device;
import dev.tipjar.cache.device.Geometry;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What each device number stands for. Linux gives the number of an unmounted volume to the next
 * mount, which may be of a kind that the cache must not answer for. So while files are opened or
 * checked, the mount table is read again twice a second.
 */
final class KnownVolumes {
  private static final long TRUSTED_NANOS = 450_000_000;

  private final BlockCache cache;
  private final Source source;
  private final String consistency;
  private final boolean everyReadIsSlow;
  private final List<Stripe> stripes;
  private final Map<Long, Known> byDevice = new ConcurrentHashMap<>();

  /** An automounter makes the same mount again and again. Guarded by this. */
  private final Map<String, Device> devices = new HashMap<>();

  private volatile MountTable mounts = MountTable.parse("");
  private volatile long readAt;

  /** Where mount tables come from. */
  interface Source {
    MountTable read() throws IOException;
  }

  /**
   * One device number.
   *
   * @param mount null if it has none, as a file in memory does not
   * @param volume null if it is not storage
   */
  record Known(@Nullable Mount mount, @Nullable Volume volume) {}

  KnownVolumes(Options options, BlockCache cache, Source source) {
    this.cache = cache;
    this.source = source;
    consistency = options.get(Option.CONSISTENCY);
    everyReadIsSlow = options.count(Option.SLOW) == 0;
    stripes = Stripe.parse(options.get(Option.STRIPE));
    refresh();
  }

  /** The table as it was last read. */
  MountTable mounts() {
    return mounts;
  }

  /** What is known of a device, or null if it has to be {@linkplain #discover discovered}. */
  @Nullable Known get(long device) {
    refreshIfOld();
    return byDevice.get(device);
  }

  /** Finds the volume of a file. Null if it is not storage, or if that cannot be learned now. */
  @Nullable Volume discover(long device, String realPath) {
    if (!refresh()) {
      return null;
    }
    MountTable table = mounts;
    Mount numbered = table.byDevice(device);
    Mount mount = numbered != null ? numbered : table.byPath(realPath);
    boolean stores = mount != null && (mount.isStorage() || holdsData(mount));
    Geometry geometry = mount == null || !stores ? null : geometry(mount, device);
    synchronized (this) {
      Known known = byDevice.get(device);
      if (known == null) {
        known = new Known(mount, mount != null && stores ? create(mount, geometry) : null);
        byDevice.put(device, known);
      }
      return known.volume();
    }
  }

  /** Whether a mount is storage by its type, or has turned out to be. Does no I/O. */
  boolean isStorage(Mount mount) {
    if (mount.sharing() == Sharing.UNKNOWN) {
      for (Known known : byDevice.values()) {
        Volume volume = known.volume();
        if (volume != null && volume.mount.number().equals(mount.number())) {
          return true;
        }
      }
    }
    return mount.isStorage();
  }

  /** Two threads may both find it old, which only costs a read. */
  void refreshIfOld() {
    if (System.nanoTime() - readAt > TRUSTED_NANOS) {
      refresh();
    }
  }

  /** Forgets the volumes that have gone. False if the table cannot be read, as at EMFILE. */
  synchronized boolean refresh() {
    readAt = System.nanoTime();
    try {
      mounts = source.read();
    } catch (IOException e) {
      return false;
    }
    for (Map.Entry<Long, Known> entry : List.copyOf(byDevice.entrySet())) {
      Mount mount = entry.getValue().mount();
      Mount numbered = mounts.byDevice(entry.getKey());
      boolean stands =
          mount == null
              ? numbered == null
              : mounts.holds(mount) && (numbered == null || numbered.type().equals(mount.type()));
      if (!stands) {
        byDevice.remove(entry.getKey());
        Volume volume = entry.getValue().volume();
        if (volume != null) {
          volume.gone = true;
        }
      }
    }
    return true;
  }

  /** Interfaces of the kernel have no capacity, which is how {@code df} tells them too. */
  private static boolean holdsData(Mount mount) {
    return mount.sharing() == Sharing.UNKNOWN && new OwnFile(mount.point()).getTotalSpace() > 0;
  }

  private Volume create(Mount mount, @Nullable Geometry geometry) {
    String name = mount.number() + " " + mount.type() + " " + mount.point();
    Device device = devices.get(name);
    if (device == null) {
      device = cache.addDevice(mount.point(), geometry);
      if (mount.isFuse()) {
        cache.measureDescriptors(device);
      }
      if (!mount.keepsPages()) {
        device.neverKeepsPages();
      }
      devices.put(name, device);
    }
    boolean answerable = mount.isAnswerable(consistency);
    return new Volume(device, mount, answerable, mount.hasServer() || everyReadIsSlow);
  }

  private @Nullable Geometry geometry(Mount mount, long device) {
    for (Stripe stripe : stripes) {
      Mount holder = mounts.byPath(stripe.directory());
      // A stat there could hang a reader of this mount.
      if (holder != null && holder.isRemoteFrom(mount)) {
        continue;
      }
      Stat directory = Sys.stat(stripe.directory(), true);
      if (directory == null) {
        Log.warn("stripe=" + stripe.directory() + " is ignored: there is no such directory");
      } else if (directory.key().device() == device) {
        return new Geometry(stripe.disks(), stripe.unitBytes());
      }
    }
    return Volumes.geometry("/sys", mount.number());
  }
}
