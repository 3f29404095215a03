package dev.tipjar.inference.files;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * The directories read lately and the kinds of their entries, shared by all tracks and bounded by a
 * count of names. Kinds are looked up several at a time, which is what hides the latency of the
 * application's own look-ups. Only the explorer's thread calls it.
 */
final class Listings {
  /** A directory costs about as much memory as this many names. */
  private static final int NAMES_PER_DIRECTORY = 4;

  private final FileTree tree;
  private final Executor executor;
  private final int maxNames;
  private final LinkedHashMap<String, Listing> byPath = new LinkedHashMap<>(16, 0.75f, true);
  private int names;

  /** One name in a directory. Its monitor guards its kind. */
  static final class Entry implements Comparable<Entry> {
    final String name;
    boolean asked;
    FileTree.@Nullable Kind kind;

    Entry(String name) {
      this.name = name;
    }

    @Override
    public int compareTo(Entry other) {
      return name.compareTo(other.name);
    }
  }

  private static final class Listing {
    final List<Entry> asListed = new ArrayList<>();
    @Nullable List<Entry> sorted;
  }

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

  List<Entry> entries(String directory, boolean sorted) {
    Listing listing = byPath.get(directory);
    if (listing == null) {
      listing = new Listing();
      for (String name : tree.list(directory, maxNames)) {
        listing.asListed.add(new Entry(name));
      }
      makeRoom(listing);
      byPath.put(directory, listing);
    }
    if (sorted && listing.sorted == null) {
      listing.sorted = new ArrayList<>(listing.asListed);
      Collections.sort(listing.sorted);
    }
    return sorted && listing.sorted != null ? listing.sorted : listing.asListed;
  }

  /** Forgets a directory that has turned out to be different now. */
  void forget(String directory) {
    Listing listing = byPath.remove(directory);
    names -= listing == null ? 0 : weight(listing);
  }

  /** Waits for the kind of an entry, having started on those that follow it. */
  FileTree.Kind kind(String directory, List<Entry> entries, int index, int atOnce) {
    for (int i = index; i < Math.min(entries.size(), index + atOnce); i++) {
      ask(directory, entries.get(i));
    }
    Entry entry = entries.get(index);
    synchronized (entry) {
      try {
        while (entry.kind == null) {
          entry.wait();
        }
        return entry.kind;
      } catch (InterruptedException e) {
        return FileTree.Kind.OTHER;
      }
    }
  }

  /** Looks a path up in the background, for the application's sake alone. */
  void warm(String path) {
    ask(parent(path), new Entry(path.substring(path.lastIndexOf('/') + 1)));
  }

  private void ask(String directory, Entry entry) {
    if (entry.asked) {
      return;
    }
    entry.asked = true;
    executor.execute(
        new Runnable() {
          @Override
          public void run() {
            FileTree.Kind kind = tree.lookUp(child(directory, entry.name));
            synchronized (entry) {
              entry.kind = kind;
              entry.notifyAll();
            }
          }
        });
  }

  private void makeRoom(Listing added) {
    names += weight(added);
    for (Iterator<Listing> oldest = byPath.values().iterator();
        names > maxNames && oldest.hasNext(); ) {
      names -= weight(oldest.next());
      oldest.remove();
    }
  }

  private static int weight(Listing listing) {
    return listing.asListed.size() + NAMES_PER_DIRECTORY;
  }
}
