package dev.tipjar.inference.files;

import dev.tipjar.inference.files.Listing.Entry;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.concurrent.Executor;

/**
 * The directories read lately and the kinds of their entries, shared by all tracks and bounded by a
 * count of names. Kinds are looked up several at a time, which is what hides the latency of the
 * application's own look-ups. Only the explorer's thread calls it.
 */
final class Listings {
  /** A directory costs about as much memory as this many names. */
  private static final int NAMES_PER_DIRECTORY = 8;

  private static final int SCOUTED_NAMES = 256;

  private final FileTree tree;
  private final Executor executor;
  private final int maxNames;

  // Guarded by this, since scouts add their names.
  private final LinkedHashMap<String, Listing> byPath = new LinkedHashMap<>(16, 0.75f, true);
  private int names;

  Listings(FileTree tree, Executor executor, int maxNames) {
    this.tree = tree;
    this.executor = executor;
    this.maxNames = maxNames;
  }

  static String child(String directory, String name) {
    return directory.equals("/") ? "/" + name : directory + "/" + name;
  }

  static String parent(String path) {
    return path.substring(0, Math.max(1, path.lastIndexOf('/')));
  }

  boolean wasListed(String directory) {
    return tree.wasListed(directory);
  }

  /** The entries of a directory. Blocks. */
  List<Entry> entries(String directory, boolean sorted) {
    Listing made = new Listing(directory);
    Listing listing = share(made);
    if (listing == made) {
      fill(listing);
    }
    return listing.entries(sorted);
  }

  /**
   * Starts reading a directory and looking up its first names, unless that has been done. Many FUSE
   * mounts answer one look-up at a time in a directory, so only several directories overlap there.
   */
  Listing scout(String directory, int room) {
    int mostNames = Math.min(SCOUTED_NAMES, room);
    Listing made = new Listing(directory);
    Listing listing = share(made);
    if (listing == made) {
      executor.execute(
          new Runnable() {
            @Override
            public void run() {
              List<Entry> entries = fill(listing);
              for (Entry entry : entries.subList(0, Math.min(entries.size(), mostNames))) {
                if (entry.claim()) {
                  entry.setKind(tree.lookUp(child(directory, entry.name)));
                }
              }
            }
          });
    }
    return listing;
  }

  /** Forgets a directory that has turned out to be different now. */
  synchronized void forget(String directory) {
    Listing listing = byPath.remove(directory);
    names -= listing == null ? 0 : weight(listing);
  }

  /** Waits for the kind of an entry, having started on those that follow it. */
  FileTree.Kind kind(String directory, List<Entry> entries, int index, int atOnce) {
    for (int i = index; i < Math.min(entries.size(), index + atOnce); i++) {
      ask(directory, entries.get(i));
    }
    return entries.get(index).awaitKind();
  }

  /** Looks a path up in the background, for the application's sake alone. */
  void warm(String path) {
    ask(parent(path), new Entry(path.substring(path.lastIndexOf('/') + 1)));
  }

  /** Starts looking an entry up, unless that has been done. */
  void ask(String directory, Entry entry) {
    if (entry.knownKind() == null && entry.claim()) {
      executor.execute(
          new Runnable() {
            @Override
            public void run() {
              entry.setKind(tree.lookUp(child(directory, entry.name)));
            }
          });
    }
  }

  /** The listing that is held for a directory, which is the given one if there was none. */
  private synchronized Listing share(Listing made) {
    Listing held = byPath.putIfAbsent(made.directory, made);
    names += held == null ? weight(made) : 0;
    return held == null ? made : held;
  }

  private List<Entry> fill(Listing listing) {
    List<String> found = tree.list(listing.directory, maxNames - NAMES_PER_DIRECTORY);
    synchronized (this) {
      List<Entry> entries = listing.fill(found);
      names += byPath.get(listing.directory) == listing ? entries.size() : 0;
      for (Iterator<Listing> oldest = byPath.values().iterator();
          names > maxNames && oldest.hasNext(); ) {
        names -= weight(oldest.next());
        oldest.remove();
      }
      return entries;
    }
  }

  private static int weight(Listing listing) {
    return listing.size() + NAMES_PER_DIRECTORY;
  }
}
