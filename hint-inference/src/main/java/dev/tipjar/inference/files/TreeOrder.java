package dev.tipjar.inference.files;

import dev.tipjar.inference.files.Listing.Entry;
import java.util.ArrayDeque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The order of a directory, as listed or sorted, and of a depth-first walk through it. It leaves a
 * directory upwards only into one that the application listed, and goes down only once the
 * application has been seen to.
 */
final class TreeOrder implements FileOrder {
  private static final int MAX_LOOKUPS_AT_ONCE = 32;

  /** How many entries one call may pass over, so that a tree with no files cannot hold it. */
  private static final int MAX_SKIPPED = 512;

  /** Scouting starts once the order has outlived its trial, and is repeated this often. */
  private static final int SCOUT_AFTER = 20;

  private static final int SCOUT_EVERY = 8;
  private static final int DIRECTORIES_AHEAD = 10;

  /** Scouting stops this many names ahead, so large directories are not held before their time. */
  private static final int NAMES_AHEAD = 768;

  private final Listings listings;
  private final boolean sorted;
  private final boolean withDirectories;
  private final ArrayDeque<Level> levels = new ArrayDeque<>();
  private boolean descends;
  private int given;
  private int directoriesToScout;
  private int namesToScout;

  /** A directory that was just given, and that comes next if the walk goes down. */
  private @Nullable String below;

  private static final class Level {
    final String directory;
    final List<Entry> entries;
    int next;

    Level(String directory, List<Entry> entries) {
      this.directory = directory;
      this.entries = entries;
    }
  }

  private TreeOrder(Listings listings, boolean sorted, boolean withDirectories) {
    this.listings = listings;
    this.sorted = sorted;
    this.withDirectories = withDirectories;
  }

  /** Null unless the application listed the directory that holds the path. */
  static @Nullable TreeOrder after(
      String path, Listings listings, boolean sorted, boolean withDirectories) {
    TreeOrder order = new TreeOrder(listings, sorted, withDirectories);
    if (!order.standAfter(path)) {
      return null;
    }
    order.descends = listings.wasListed(Listings.parent(Listings.parent(path)));
    order.below = withDirectories && listings.wasListed(path) ? path : null;
    return order;
  }

  @Override
  public boolean looksUp() {
    return true;
  }

  @Override
  public @Nullable String next(int room) {
    if (descends && given >= SCOUT_AFTER && given % SCOUT_EVERY == 0) {
      scout(room);
    }
    for (int skipped = 0; skipped < MAX_SKIPPED; skipped++) {
      goDown();
      Level level = levels.peek();
      if (level == null) {
        return null;
      }
      if (level.next == level.entries.size()) {
        levels.pop();
        descends |= levels.isEmpty() && standAfter(level.directory);
        continue;
      }
      int index = level.next++;
      int atOnce = Math.min(Math.min(MAX_LOOKUPS_AT_ONCE, room), 8 + given);
      FileTree.Kind kind = listings.kind(level.directory, level.entries, index, atOnce);
      String path = Listings.child(level.directory, level.entries.get(index).name);
      below = kind == FileTree.Kind.DIRECTORY ? path : null;
      if (kind == FileTree.Kind.FILE || withDirectories) {
        given++;
        return path;
      }
    }
    return null;
  }

  /** Has the next few directories of the walk read in the background, as far as they are known. */
  private void scout(int room) {
    Level outermost = levels.peekLast();
    Level outer = outermost == null ? null : levelOf(outermost.directory);
    if (outer != null) {
      levels.addLast(outer);
    }
    directoriesToScout = DIRECTORIES_AHEAD;
    namesToScout = Math.min(NAMES_AHEAD, room);
    for (Level level : levels) {
      scout(level.directory, level.entries, level.next);
    }
  }

  private void scout(String directory, List<Entry> entries, int from) {
    int unknown = 0;
    for (int i = from; i < entries.size() && directoriesToScout > 0 && namesToScout-- > 0; i++) {
      Entry entry = entries.get(i);
      if (entry.knownKind() == FileTree.Kind.DIRECTORY) {
        directoriesToScout--;
        Listing inner = listings.scout(Listings.child(directory, entry.name), namesToScout);
        if (inner.isFilled()) {
          scout(inner.directory, inner.entries(sorted), 0);
        }
      } else if (entry.knownKind() == null && unknown++ < SCOUT_EVERY) {
        listings.ask(directory, entry);
      }
    }
  }

  private void goDown() {
    if (below != null && (descends || listings.wasListed(below))) {
      descends = true;
      levels.push(new Level(below, listings.entries(below, sorted)));
    }
    below = null;
  }

  private boolean standAfter(String path) {
    Level level = levelOf(path);
    if (level != null) {
      levels.push(level);
    }
    return level != null;
  }

  /** The place just after a path in its directory, if the application listed that. */
  private @Nullable Level levelOf(String path) {
    String directory = Listings.parent(path);
    if (directory.equals(path) || !listings.wasListed(directory)) {
      return null;
    }
    String name = path.substring(path.lastIndexOf('/') + 1);
    Level level = new Level(directory, listings.entries(directory, sorted));
    while (level.next < level.entries.size()) {
      if (level.entries.get(level.next++).name.equals(name)) {
        return level;
      }
    }
    listings.forget(directory);
    return null;
  }
}
