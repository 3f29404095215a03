package dev.tipjar.agent.files;

import dev.tipjar.agent.files.Directories.Directory;
import dev.tipjar.agent.os.Stat;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The only way for the agent to touch a name before the application does. A look-up is not
 * harmless: the kernel remembers that a name was missing, or how long a file was, and later tells
 * the application so, though another host has finished that file meanwhile. So for a name that the
 * application has not disclosed:
 *
 * <ol>
 *   <li>A listing must have shown it, and likewise each directory and link on the way to it that
 *       the application has not been through.
 *   <li>Its directory must be <i>quiet</i>: unchanged for a minute, with no younger file met in it.
 *       Only a quiet directory is listed, since listings are cached as well.
 *   <li>Under {@code consistency=strict} it is not touched at all.
 * </ol>
 *
 * <p>Any thread may call it. Methods that take no {@link Stat} may block, unless they say not.
 */
public final class EarlyLookUps {
  private static final long QUIET_MILLIS = 60_000;
  private static final long TRUSTED_MILLIS = 1000;
  private static final int MAX_LINKS = 8;

  /** Names are held as hashes, so this many fit where a predictor holds one. */
  private static final int HASHES_PER_NAME = 8;

  private final Namespace namespace;
  private final LongSupplier wallMillis;
  private final boolean strict;
  private final int longestListing;
  private final Directories directories;

  /** A file, and the path to it whose last part is no link. */
  record Found(String path, Stat stat) {}

  EarlyLookUps(Namespace namespace, LongSupplier wallMillis, boolean strict, int longestListing) {
    this.namespace = namespace;
    this.wallMillis = wallMillis;
    this.strict = strict;
    this.longestListing = longestListing;
    directories = new Directories((long) HASHES_PER_NAME * longestListing);
  }

  /** The attributes of an undisclosed name, links not followed. Null if it must be left alone. */
  public @Nullable Stat lookUp(String path) {
    return lookUp(path, MAX_LINKS);
  }

  /**
   * The first names in a directory that is known to exist, in the system's order. None if it must
   * be left alone.
   */
  public List<String> list(String path, int limit) {
    Directory directory = directories.get(path);
    directory.exists = true;
    synchronized (directory) {
      return isQuiet(directory, MAX_LINKS) ? list(directory, limit) : List.of();
    }
  }

  /** Notes that the application has opened a path, so its directories exist. Does not block. */
  public void opened(String path) {
    for (Directory directory = directories.get(Directories.parentOf(path));
        !directory.exists;
        directory = directories.get(Directories.parentOf(directory.path))) {
      directory.exists = true;
    }
  }

  /** Notes that the application is deleting or renaming a path. Does not block. */
  public void removing(String path) {
    directories.get(Directories.parentOf(path)).busyUntilMillis =
        wallMillis.getAsLong() + QUIET_MILLIS;
  }

  /** Follows links to a file. Null if there is none, or if it must be left alone. */
  @Nullable Found find(String path, boolean disclosed) {
    return find(path, disclosed, MAX_LINKS);
  }

  /** Whether a file that was found earlier may still be touched without having been disclosed. */
  boolean isStillQuiet(String path) {
    return isQuiet(directories.get(Directories.parentOf(path)), MAX_LINKS);
  }

  /** Hears of a file's attributes. A young file stops look-ahead in its directory. */
  boolean isOld(String path, Stat stat) {
    long now = wallMillis.getAsLong();
    // A server whose clock is ahead must not close a directory for longer than the usual time.
    long oldAt = Math.min(now, stat.mtimeNanos() / 1_000_000) + QUIET_MILLIS;
    if (oldAt > now) {
      Directory directory = directories.get(Directories.parentOf(path));
      directory.busyUntilMillis = Math.max(directory.busyUntilMillis, oldAt);
    }
    return oldAt <= now;
  }

  private @Nullable Found find(String path, boolean disclosed, int links) {
    Stat stat =
        !disclosed
            ? lookUp(path, links)
            : namespace.isInScope(path) ? namespace.lookUp(path) : null;
    if (stat == null || !stat.isLink()) {
      return stat == null ? null : new Found(path, stat);
    }
    String target = links == 0 ? null : namespace.targetOf(path);
    return target == null ? null : find(target, disclosed, links - 1);
  }

  private @Nullable Stat lookUp(String path, int links) {
    Stat stat = namespace.isInScope(path) && isListed(path, links) ? namespace.lookUp(path) : null;
    return stat == null || (stat.isRegular() && !isOld(path, stat)) ? null : stat;
  }

  /** Whether a name is in the listing of a quiet directory. */
  private boolean isListed(String path, int links) {
    Directory directory = directories.get(Directories.parentOf(path));
    if (path.equals("/") || !isQuiet(directory, links)) {
      return false;
    }
    DirectoryNames names;
    synchronized (directory) {
      if (directory.names == null) {
        list(directory, longestListing);
      }
      names = directory.names;
    }
    return names != null && names.contains(Directories.nameOf(path)) && !isBusy(directory);
  }

  private List<String> list(Directory directory, int limit) {
    List<String> names = namespace.list(directory.path, limit);
    directories.setNames(directory, new DirectoryNames(names));
    // The mtime may have come from the kernel's cache, which a listing brings up to date.
    check(directory);
    return isBusy(directory) ? List.of() : names;
  }

  private boolean isQuiet(Directory directory, int links) {
    if (strict || isBusy(directory) || !namespace.isInScope(directory.path)) {
      return false;
    } else if (isFreshlyChecked(directory)) {
      return true;
    } else if (!exists(directory, links)) {
      return false;
    }
    synchronized (directory) {
      if (!isFreshlyChecked(directory)) {
        check(directory);
      }
    }
    return !isBusy(directory);
  }

  private void check(Directory directory) {
    Stat stat = namespace.lookUp(directory.path + "/.");
    long now = wallMillis.getAsLong();
    if (stat == null || stat.mtimeNanos() != directory.mtimeNanos) {
      directories.setNames(directory, null);
    }
    directory.exists = stat != null;
    directory.mtimeNanos = stat == null ? 0 : stat.mtimeNanos();
    long changedAt = stat == null ? now : Math.min(now, stat.mtimeNanos() / 1_000_000);
    directory.busyUntilMillis = Math.max(directory.busyUntilMillis, changedAt + QUIET_MILLIS);
    directory.checkedAtMillis = now;
  }

  /** Finds out, by the same rules, whether a directory exists. No monitor is held meanwhile. */
  private boolean exists(Directory directory, int links) {
    String path = directory.path;
    if (directory.exists || path.equals("/") || namespace.isMountPoint(path)) {
      return true;
    } else if (Directories.nameOf(path).equals("..")) {
      return exists(directories.get(Directories.parentOf(path)), links);
    }
    Stat stat = lookUp(path, links);
    String target = stat != null && stat.isLink() && links > 0 ? namespace.targetOf(path) : null;
    return target != null
        ? exists(directories.get(target), links - 1)
        : stat != null && stat.isDirectory();
  }

  private boolean isBusy(Directory directory) {
    return wallMillis.getAsLong() < directory.busyUntilMillis;
  }

  private boolean isFreshlyChecked(Directory directory) {
    return Math.abs(wallMillis.getAsLong() - directory.checkedAtMillis) < TRUSTED_MILLIS;
  }
}
