package dev.tipjar.cluster.memory;

import dev.tipjar.wire.Digest;
import dev.tipjar.wire.Message;
import dev.tipjar.wire.Span;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The value of each page on this node, by which the one needed furthest in the future is replaced.
 *
 * <p>A page has one moment. For a hinted page that is its next use. For any other it is the last
 * use, since PGMS expects such a page to wait as long again. Either way the page furthest from now
 * is worth least, so the victim is at one end of the order, and a hint that never comes true ages
 * away by itself. Not thread-safe.
 */
final class PageValues {
  /** The most spans in one inventory. */
  static final int INVENTORY_SPANS = 4096;

  private record Entry(PageKey key, long atMillis, long mark) implements Comparable<Entry> {
    @Override
    public int compareTo(Entry other) {
      int byTime = Long.compare(atMillis, other.atMillis);
      return byTime != 0 ? byTime : Long.compare(mark, other.mark);
    }
  }

  private final Map<PageKey, Entry> entries = new HashMap<>();
  private final TreeSet<Entry> byTime = new TreeSet<>();
  private final Map<Digest, NavigableMap<Long, PageKey>> byFile = new HashMap<>();
  private final BiConsumer<Digest, Boolean> presence;
  private long marks;

  /** Creates an empty set, which tells {@code presence} of each file's first and last page. */
  PageValues(BiConsumer<Digest, Boolean> presence) {
    this.presence = presence;
  }

  int size() {
    return entries.size();
  }

  boolean contains(PageKey key) {
    return entries.containsKey(key);
  }

  List<PageKey> keys() {
    return List.copyOf(entries.keySet());
  }

  List<PageKey> keysIn(Namespace namespace) {
    return byFile.entrySet().stream()
        .filter(file -> namespace.contains(file.getKey()))
        .flatMap(file -> file.getValue().values().stream())
        .toList();
  }

  /** Adds a page, or gives it a new moment. */
  void put(PageKey key, long atMillis) {
    Entry old = entries.get(key);
    Entry entry = new Entry(key, atMillis, old == null ? ++marks : old.mark);
    if (old != null) {
      byTime.remove(old);
    } else {
      if (!byFile.containsKey(key.id())) {
        presence.accept(key.id(), true);
      }
      byFile.computeIfAbsent(key.id(), id -> new TreeMap<>()).put(entry.mark, key);
    }
    entries.put(key, entry);
    byTime.add(entry);
  }

  void remove(PageKey key) {
    Entry entry = entries.remove(key);
    NavigableMap<Long, PageKey> ofFile = byFile.get(key.id());
    if (entry != null && ofFile != null) {
      byTime.remove(entry);
      ofFile.remove(entry.mark);
      if (ofFile.isEmpty()) {
        byFile.remove(key.id());
        presence.accept(key.id(), false);
      }
    }
  }

  /** The page worth least, unless even that is worth more than one that is due as given. */
  @Nullable PageKey victimFor(long dueMillis, long nowMillis) {
    if (byTime.isEmpty()) {
      return null;
    }
    Entry oldest = byTime.first();
    Entry latest = byTime.last();
    Entry victim = nowMillis - oldest.atMillis >= latest.atMillis - nowMillis ? oldest : latest;
    return Math.abs(victim.atMillis - nowMillis) >= Math.abs(dueMillis) ? victim.key : null;
  }

  /** How many pages are within a distance of now. */
  int countWithin(long millis, long nowMillis) {
    PageKey any = new PageKey(0, Digest.NONE, 0);
    return byTime
        .subSet(new Entry(any, nowMillis - millis, 0), new Entry(any, nowMillis + millis, 0))
        .size();
  }

  /** The pages of a file that were added after a mark, in that order. */
  Message.Inventory inventory(Digest id, long after) {
    List<Span> spans = new ArrayList<>();
    long mark = after;
    NavigableMap<Long, PageKey> pages = byFile.getOrDefault(id, new TreeMap<>());
    for (Map.Entry<Long, PageKey> next : pages.tailMap(after, false).entrySet()) {
      PageKey key = next.getValue();
      Span last = spans.isEmpty() ? null : spans.get(spans.size() - 1);
      if (last != null
          && last.segment() == key.segment()
          && last.endPage() == key.page()
          && last.pages() < Span.MAX_PAGES) {
        spans.set(spans.size() - 1, new Span(last.segment(), last.firstPage(), last.pages() + 1));
      } else if (spans.size() < INVENTORY_SPANS) {
        spans.add(new Span(key.segment(), key.page(), 1));
      } else {
        return new Message.Inventory(spans, mark, true);
      }
      mark = next.getKey();
    }
    return new Message.Inventory(spans, mark, false);
  }
}
