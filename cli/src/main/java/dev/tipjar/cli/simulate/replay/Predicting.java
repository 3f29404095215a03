package dev.tipjar.cli.simulate.replay;

import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.LinkedHashMap;

/**
 * OBA and IS_PPM, in the three forms of Cortes and Labarta. A guess starts only on an idle disk, so
 * it holds up a demand for one fetch at most.
 */
final class Predicting extends Strategy {
  private static final int MAX_FILES = 1024;
  private static final int MIN_WALKS = 8;

  /** Walks through blocks that are all present would otherwise take most of a replay's time. */
  private static final int PRESENT_BLOCKS_PER_OPPORTUNITY = 8;

  enum Form {
    /** Fetches the next predicted request. */
    PLAIN,
    /** Goes on from prediction to prediction, up to half of the cache. */
    AGGRESSIVE,
    /** The same, with one block of a file in flight at a time. */
    LINEAR
  }

  private final boolean learns;
  private final Form form;
  private final LinkedHashMap<Integer, Walk> byFile = new LinkedHashMap<>(16, 0.75f, true);

  /** The walks that may have more to fetch, that of the latest request first. */
  private final ArrayDeque<Walk> active = new ArrayDeque<>();

  private int requestStart;
  private int skipsLeft;

  Predicting(World world, boolean learns, Form form) {
    super(world);
    this.learns = learns;
    this.form = form;
  }

  @Override
  void requested(int position) {
    if (!trace.endsRequest(position)) {
      return;
    }
    long first = trace.keyAt(requestStart);
    Walk walk =
        byFile.computeIfAbsent(
            trace.fileOf(first), file -> new Walk(file, learns, setup.ppmOrder()));
    if (byFile.size() > MAX_FILES) {
      byFile.remove(byFile.keySet().iterator().next());
    }
    walk.observe(first, position + 1L - requestStart, form != Form.PLAIN);
    requestStart = position + 1;
    active.remove(walk);
    active.addFirst(walk);
    if (active.size() > Math.max(MIN_WALKS, disks.count())) {
      active.removeLast();
    }
  }

  @Override
  void prefetch(int cursor) {
    skipsLeft = PRESENT_BLOCKS_PER_OPPORTUNITY;
    for (Iterator<Walk> walks = active.iterator(); walks.hasNext() && disks.hasRoom(); ) {
      if (!extend(walks.next())) {
        walks.remove();
      }
    }
  }

  /** Fetches what it can now. Returns false if there will be no more before the next request. */
  private boolean extend(Walk walk) {
    while (form == Form.PLAIN
        ? !walk.hasFinishedOneRequest()
        : walk.lead() < Math.max(1, setup.blocks() / 2)) {
      if (form == Form.LINEAR && isInFlight(walk.lastFetched)) {
        return true;
      }
      long block = walk.peek();
      if (!trace.isIn(walk.file, block)) {
        return false;
      }
      if (cache.holds(block)) {
        if (skipsLeft-- <= 0) {
          return true;
        }
      } else if (disks.isIdleFor(block) && cache.fetch(block, true)) {
        walk.lastFetched = block;
      } else {
        return true;
      }
      walk.advance();
    }
    return false;
  }

  private boolean isInFlight(long block) {
    return cache.holds(block) && !cache.isReady(block);
  }
}
