package dev.tipjar.agent.files;

import dev.tipjar.agent.options.Globs;
import dev.tipjar.agent.options.Option;
import dev.tipjar.agent.options.Options;
import dev.tipjar.agent.os.MountTable;
import dev.tipjar.agent.os.MountTable.Mount;
import dev.tipjar.agent.os.OwnFile;
import dev.tipjar.agent.os.Stat;
import dev.tipjar.agent.os.Sys;
import dev.tipjar.cache.BlockCache;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Which files the agent may touch: regular ones, on storage, that the globs allow. */
public final class Scope {
  private final Globs include;
  private final Globs exclude;
  final KnownVolumes volumes;

  /** Whether no file may be touched before the application has opened or disclosed it. */
  final boolean strict;

  /** Creates the scope that the options describe. */
  public Scope(Options options, BlockCache cache) {
    include = Globs.parse(options.get(Option.INCLUDE));
    exclude = Globs.parse(options.get(Option.EXCLUDE));
    strict = options.get(Option.CONSISTENCY).equals("strict");
    volumes =
        new KnownVolumes(
            options,
            cache,
            new KnownVolumes.Source() {
              @Override
              public MountTable read() throws IOException {
                return MountTable.read();
              }
            });
  }

  /** Whether a path may be looked up or listed ahead of the application. Does no I/O. */
  boolean mayExplore(String path) {
    Mount mount = volumes.mounts().byPath(path);
    return mount != null && volumes.isStorage(mount) && !exclude.matches(path);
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
    long device = stat.key().device();
    KnownVolumes.Known known = volumes.get(device);
    Volume volume =
        known != null ? known.volume() : volumes.discover(device, realPath(path, number));
    return volume != null && allows(path, number) ? volume : null;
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

  private static String realPath(String path, int number) {
    try {
      String real = number >= 0 ? Sys.pathOf(number) : new OwnFile(path).getCanonicalPath();
      return real != null ? real : path;
    } catch (IOException e) {
      return path;
    }
  }
}
