package dev.tipjar.agent.cluster;

import dev.tipjar.cache.Tier.Place;
import dev.tipjar.wire.Span;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Which pages this agent believes to be in global memory, and in which segment. A wrong belief
 * costs a round trip or a disk read, never a byte, so it forgets freely to stay small.
 */
final class PageMap {
  private static final int CHUNK_SHIFT = 6;
  private static final int CHUNK_PAGES = 1 << CHUNK_SHIFT;

  /** About 14 MiB of heap, for up to 16 GiB of pages. */
  private static final int MAX_CHUNKS = 1 << 16;

  // An entry is 0, or a segment and one of these.
  private static final int COMING = Span.SEGMENTS;
  private static final int HELD = 2 * Span.SEGMENTS;

  private final Map<Long, short[]> chunks = new LinkedHashMap<>(64, 0.75f, true);

  Place placeOf(long file, long page) {
    int entry = get(file, page);
    return entry == 0 ? Place.STORAGE : entry < HELD ? Place.COMING : Place.HELD;
  }

  /** The segment of a page that is coming or held. */
  int segmentOf(long file, long page) {
    return get(file, page) % Span.SEGMENTS;
  }

  /** Moves those pages of a span that are in one place, and in its segment if any, to another. */
  void move(long file, Span span, Place from, Place to) {
    int expected = entry(from, span.segment());
    for (long page = span.firstPage(); page < span.endPage(); page++) {
      if (get(file, page) == expected) {
        short[] chunk = chunks.computeIfAbsent(key(file, page), key -> new short[CHUNK_PAGES]);
        chunk[(int) (page % CHUNK_PAGES)] = (short) entry(to, span.segment());
      }
    }
    while (chunks.size() > MAX_CHUNKS) {
      chunks.remove(chunks.keySet().iterator().next());
    }
  }

  /** Forgets every page in some segments. */
  void forget(BitSet segments) {
    if (segments.isEmpty()) {
      return;
    }
    for (short[] chunk : chunks.values()) {
      for (int i = 0; i < chunk.length; i++) {
        chunk[i] = segments.get(chunk[i] % Span.SEGMENTS) ? 0 : chunk[i];
      }
    }
  }

  private int get(long file, long page) {
    short[] chunk = chunks.get(key(file, page));
    return chunk == null ? 0 : chunk[(int) (page % CHUNK_PAGES)];
  }

  private static int entry(Place place, int segment) {
    return place == Place.STORAGE ? 0 : segment + (place == Place.COMING ? COMING : HELD);
  }

  private static long key(long file, long page) {
    return file + (page >> CHUNK_SHIFT);
  }
}
