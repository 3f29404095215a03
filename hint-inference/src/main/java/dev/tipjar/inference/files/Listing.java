package dev.tipjar.inference.files;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/** The entries of one directory. One thread fills it; only the explorer's asks for them. */
final class Listing {
  final String directory;
  private final CountDownLatch filled = new CountDownLatch(1);
  private volatile List<Entry> asListed = List.of();
  private @Nullable List<Entry> sorted;

  /** One name in a directory. Any thread may call it. */
  static final class Entry implements Comparable<Entry> {
    final String name;
    private boolean claimed;
    private volatile FileTree.@Nullable Kind kind;

    Entry(String name) {
      this.name = name;
    }

    /** Returns true to the one caller who must look it up. */
    synchronized boolean claim() {
      boolean first = !claimed;
      claimed = true;
      return first;
    }

    synchronized void setKind(FileTree.Kind found) {
      kind = found;
      notifyAll();
    }

    /** Null until it has been looked up. */
    FileTree.@Nullable Kind knownKind() {
      return kind;
    }

    /** Waits for whoever has claimed it. */
    synchronized FileTree.Kind awaitKind() {
      try {
        while (kind == null) {
          wait();
        }
        return kind;
      } catch (InterruptedException e) {
        return FileTree.Kind.OTHER;
      }
    }

    @Override
    public int compareTo(Entry other) {
      return name.compareTo(other.name);
    }
  }

  Listing(String directory) {
    this.directory = directory;
  }

  /** Sets the names, and returns their entries. */
  List<Entry> fill(List<String> names) {
    List<Entry> entries = new ArrayList<>(names.size());
    for (String name : names) {
      entries.add(new Entry(name));
    }
    asListed = entries;
    filled.countDown();
    return entries;
  }

  boolean isFilled() {
    return filled.getCount() == 0;
  }

  /** How many names it holds so far. */
  int size() {
    return asListed.size();
  }

  /** Waits until it is filled. */
  List<Entry> entries(boolean inSortedOrder) {
    try {
      filled.await();
    } catch (InterruptedException e) {
      return List.of();
    }
    if (inSortedOrder && sorted == null) {
      sorted = new ArrayList<>(asListed);
      Collections.sort(sorted);
    }
    return inSortedOrder && sorted != null ? sorted : asListed;
  }
}
