package dev.tipjar.cluster.memory;

import dev.tipjar.cluster.grid.Directory;
import dev.tipjar.cluster.grid.Grid;
import dev.tipjar.wire.Digest;
import dev.tipjar.wire.Message;
import dev.tipjar.wire.Pages;
import dev.tipjar.wire.Span;
import java.util.ArrayList;
import java.util.List;
import org.infinispan.AdvancedCache;
import org.infinispan.commons.util.CloseableIterator;
import org.infinispan.context.Flag;
import org.infinispan.distribution.LocalizedCacheTopology;
import org.jspecify.annotations.Nullable;

/**
 * Sealed pages in Infinispan, which stores them, bounds them and routes a request for a segment
 * that has moved. Its own replacement is LRU, so this class keeps a little below that bound by
 * evicting in the order of {@link PageValues}. Every id here is a name in some {@link Namespace}.
 * Any thread may call it.
 */
public final class GlobalMemory {
  /** Infinispan's header, key and hash bucket for one page, rounded up. */
  private static final int ENTRY_BYTES = Pages.BYTES + 192;

  private static final long TABLE_BYTES = 1 << 20;

  /** PGMS's MaxValue: a buffer whose use is further off than this is there for the taking. */
  private static final long CHEAP_MILLIS = 30_000;

  private final Grid grid;
  private final AdvancedCache<byte[], byte[]> pages;
  private final PageValues values;
  private final long capacityPages;
  private int followedTopology = -1;

  /** Opens the memory of a grid that was given this many bytes. */
  public GlobalMemory(Grid grid, Directory directory, long memoryBytes) {
    this.grid = grid;
    pages = grid.pages();
    values =
        new PageValues(
            (name, held) -> {
              if (Namespace.SHARED.contains(name)) {
                directory.setInMemory(name, held);
              }
            });
    capacityPages = (memoryBytes - TABLE_BYTES) / ENTRY_BYTES;
  }

  /** How many pages it can hold. */
  public long capacityPages() {
    return capacityPages;
  }

  /** How many of those are free or of little value. */
  public long cheapPages() {
    synchronized (values) {
      return Math.max(0, capacityPages - values.countWithin(CHEAP_MILLIS, now()));
    }
  }

  /** All the pages of a span, or null. The agent then has them, so they are worth less here. */
  public @Nullable List<byte[]> get(Digest id, Span span) {
    List<byte[]> found = new ArrayList<>();
    for (long page = span.firstPage(); page < span.endPage(); page++) {
      PageKey key = new PageKey(span.segment(), id, page);
      byte[] sealed = pages.get(key.encode());
      if (sealed == null) {
        synchronized (values) {
          values.remove(key);
        }
        return null;
      }
      found.add(sealed);
    }
    revalue(id, span, Message.COPY);
    return found;
  }

  /** Gives a new value to those pages of a span that are here, and returns whether all are. */
  public boolean revalue(Digest id, Span span, int dueMillis) {
    boolean all = true;
    synchronized (values) {
      for (long page = span.firstPage(); page < span.endPage(); page++) {
        PageKey key = new PageKey(span.segment(), id, page);
        if (values.contains(key)) {
          values.put(key, now() + dueMillis);
        } else {
          all = false;
        }
      }
    }
    return all;
  }

  /** Whether a page of this value would be let in. */
  public boolean admits(int dueMillis) {
    synchronized (values) {
      return values.size() < capacityPages || values.victimFor(dueMillis, now()) != null;
    }
  }

  /** Stores pages. Returns false if it stopped because all that is here is worth more. */
  public boolean put(Digest id, Span span, int dueMillis, List<byte[]> sealed) {
    boolean owned = grid.topology().isSegmentWriteOwner(span.segment());
    for (int i = 0; i < span.pages(); i++) {
      PageKey key = new PageKey(span.segment(), id, span.firstPage() + i);
      if (owned && !makeRoom(key, dueMillis)) {
        return false;
      }
      pages.put(key.encode(), sealed.get(i));
      if (owned) {
        // Only now, since an agent that is told of a page will ask for it.
        synchronized (values) {
          values.put(key, now() + dueMillis);
        }
      }
    }
    return true;
  }

  /** The pages of a version that this node gained after a mark. */
  public Message.Inventory inventory(Digest id, long after) {
    synchronized (values) {
      return values.inventory(id, after);
    }
  }

  /** Frees the pages of a connection that has ended, which nobody can ask for again. */
  public void discard(Namespace ended) {
    List<PageKey> keys;
    synchronized (values) {
      keys = values.keysIn(ended);
    }
    for (PageKey key : keys) {
      synchronized (values) {
        values.remove(key);
      }
      pages.evict(key.encode());
    }
  }

  /** Accounts for the pages that came and went with their segments. One thread calls it. */
  public void followOwnership() {
    LocalizedCacheTopology topology = grid.topology();
    if (topology.getTopologyId() == followedTopology || topology.getPendingCH() != null) {
      return;
    }
    synchronized (values) {
      for (PageKey key : values.keys()) {
        if (!topology.isSegmentReadOwner(key.segment())) {
          values.remove(key);
        }
      }
    }
    try (CloseableIterator<byte[]> keys =
        pages.withFlags(Flag.CACHE_MODE_LOCAL).keySet().iterator()) {
      while (keys.hasNext()) {
        PageKey key = PageKey.decode(keys.next());
        synchronized (values) {
          if (!values.contains(key)) {
            values.put(key, now() + Message.UNHINTED);
          }
        }
      }
    }
    followedTopology = topology.getTopologyId();
  }

  private boolean makeRoom(PageKey key, int dueMillis) {
    while (true) {
      PageKey victim;
      synchronized (values) {
        if (values.size() < capacityPages || values.contains(key)) {
          return true;
        }
        victim = values.victimFor(dueMillis, now());
        if (victim == null) {
          return false;
        }
        values.remove(victim);
      }
      pages.evict(victim.encode());
    }
  }

  private static long now() {
    return System.nanoTime() / 1_000_000;
  }
}
