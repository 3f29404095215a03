package dev.tipjar.agent.files;

import dev.tipjar.agent.Log;
import dev.tipjar.agent.options.Globs;
import dev.tipjar.agent.options.Option;
import dev.tipjar.agent.options.Options;
import dev.tipjar.agent.options.Stripe;
import dev.tipjar.agent.os.MountTable;
import dev.tipjar.agent.os.MountTable.Mount;
import dev.tipjar.agent.os.Stat;
import dev.tipjar.agent.os.Sys;
import dev.tipjar.agent.os.Volumes;
import dev.tipjar.cache.BlockCache;
import dev.tipjar.cache.device.Geometry;
import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Which files the agent may touch: regular ones, on storage, that the globs allow. */
public final class Scope {
  private final BlockCache cache;
  private final Globs include;
  private final Globs exclude;
  private final String consistency;
  private final boolean everyReadIsSlow;
  private final List<Stripe> stripes;
  private final Map<Long, Optional<Volume>> volumes = new ConcurrentHashMap<>();
  private volatile MountTable mounts = MountTable.read();

  /** Creates the scope that the options describe. */
  public Scope(Options options, BlockCache cache) {
    this.cache = cache;
    include = Globs.parse(options.get(Option.INCLUDE));
    exclude = Globs.parse(options.get(Option.EXCLUDE));
    consistency = options.get(Option.CONSISTENCY);
    everyReadIsSlow = options.count(Option.SLOW) == 0;
    stripes = Stripe.parse(options.get(Option.STRIPE));
  }

  /** Whether a path may be looked up or listed ahead of the application. Does no I/O. */
  public boolean mayExplore(String path) {
    Mount mount = mounts.byPath(path);
    return mount != null && mount.isStorage() && !exclude.matches(path);
  }

  /**
   * The volume of a file, or null if it is out of scope.
   *
   * @param path the name that the file was reached by
   * @param number its descriptor, or -1
   */
  @Nullable Volume volumeOf(Stat stat, String path, int number) {
    if (!stat.isRegular() || stat.key().inode() == 0) {
      return null;
    }
    Optional<Volume> volume = volumes.get(stat.key().device());
    if (volume == null) {
      volume = discover(stat.key().device(), realPath(path, number));
    }
    return volume.isPresent() && allows(path, number) ? volume.get() : null;
  }

  /** A glob counts whether it matches the name as given or the real one behind any links. */
  private boolean allows(String path, int number) {
    if (include.isEmpty() && exclude.isEmpty()) {
      return true;
    }
    String real = realPath(path, number);
    return (include.isEmpty() || include.matches(path) || include.matches(real))
        && !exclude.matches(path)
        && !exclude.matches(real);
  }

  private Optional<Volume> discover(long device, String realPath) {
    if (mounts.byDevice(device) == null) {
      mounts = MountTable.read();
    }
    Mount numbered = mounts.byDevice(device);
    Mount mount = numbered != null ? numbered : mounts.byPath(realPath);
    Geometry geometry = mount == null || !mount.isStorage() ? null : geometry(mount, device);
    synchronized (volumes) {
      Optional<Volume> volume = volumes.get(device);
      if (volume == null) {
        volume =
            mount == null || !mount.isStorage()
                ? Optional.empty()
                : Optional.of(create(mount, geometry));
        volumes.put(device, volume);
      }
      return volume;
    }
  }

  private Volume create(Mount mount, @Nullable Geometry geometry) {
    return new Volume(
        cache.addDevice(mount.point(), geometry),
        mount.isAnswerable(consistency),
        mount.type().startsWith("fuse"),
        mount.isCloseToOpen() || everyReadIsSlow);
  }

  private @Nullable Geometry geometry(Mount mount, long device) {
    for (Stripe stripe : stripes) {
      Stat directory = Sys.stat(stripe.directory(), true);
      if (directory == null) {
        Log.warn("stripe=" + stripe.directory() + " is ignored: there is no such directory");
      } else if (directory.key().device() == device) {
        return new Geometry(stripe.disks(), stripe.unitBytes());
      }
    }
    return Volumes.geometry("/sys", mount.number());
  }

  private static String realPath(String path, int number) {
    try {
      String real = number >= 0 ? Sys.pathOf(number) : new File(path).getCanonicalPath();
      return real != null ? real : path;
    } catch (IOException e) {
      return path;
    }
  }
}
