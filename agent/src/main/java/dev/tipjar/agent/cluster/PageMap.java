package dev.tipjar.agent.cluster;

import dev.tipjar.cache.store.Tier.Place;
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

  private static final State[] STATES = State.values();

  /** Where a page is, and under which of its file's {@link Names}. */
  enum State {
    ABSENT(Place.STORAGE),
    COMING(Place.COMING),
    OWN(Place.HELD),
    SHARED(Place.HELD);

    final Place place;

    State(Place place) {
      this.place = place;
    }
  }

  /** An entry is 0, or a state and a segment. */
  private final Map<Long, short[]> chunks = new LinkedHashMap<>(64, 0.75f, true);

  State stateOf(Names file, long page) {
    return STATES[get(file, page) / Span.SEGMENTS];
  }

  /** The segment of a page that is coming or held. */
  int segmentOf(Names file, long page) {
    return get(file, page) % Span.SEGMENTS;
  }

  /** Moves those pages of a span that are in one state, and in its segment if any, to another. */
  void move(Names file, Span span, State from, State to) {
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

  private int get(Names file, long page) {
    short[] chunk = chunks.get(key(file, page));
    return chunk == null ? 0 : chunk[(int) (page % CHUNK_PAGES)];
  }

  @SuppressWarnings("EnumOrdinal") // The numbers never leave this class.
  private static int entry(State state, int segment) {
    return state == State.ABSENT ? 0 : state.ordinal() * Span.SEGMENTS + segment;
  }

  private static long key(Names file, long page) {
    return file.own().first() + (page >> CHUNK_SHIFT);
  }
}
