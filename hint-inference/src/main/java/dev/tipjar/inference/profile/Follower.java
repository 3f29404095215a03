package dev.tipjar.inference.profile;

import dev.tipjar.cache.BlockCache;
import dev.tipjar.cache.HintSequence;
import dev.tipjar.cache.event.ReadEvent;
import dev.tipjar.cache.store.HintSource;
import dev.tipjar.cache.store.Outcome;
import java.util.ArrayList;
import java.util.List;

/**
 * Gives a recording to the cache as hints, a window of each strand at a time.
 *
 * <p>The cache follows small differences itself: extra reads, and skips within the window. For the
 * rest, each miss is looked up in the recording. When two misses of a thread lie in order there and
 * the strand's hints did not move between them, the run has gone elsewhere, and the strand starts
 * again from that place. One match proves little, since any read may touch a recorded block. The
 * cache's lock guards it.
 */
final class Follower {
  private static final int FIRST_WINDOW_BLOCKS = 512;
  private static final int ALL_WINDOWS_BLOCKS = 16_384;
  private static final int BLOCKS_BETWEEN_REFILLS = 32;
  private static final int CLOSE_RANGES = 8;
  private static final int THREAD_SLOTS = 64;

  private final Recording recording;
  private final Locator locator;
  private final List<Feed> feeds = new ArrayList<>();
  private final List<Feed> started = new ArrayList<>();
  private final Miss[] lastMisses = new Miss[THREAD_SLOTS];
  private long blocksRead;

  /** A miss that the recording holds, and how many of that strand's hints were unread then. */
  private record Miss(int place, long offset, long unreadBlocks) {}

  /** The hints of one strand. */
  private final class Feed {
    final Recording.Strand strand;
    final HintSequence hints;
    int next;
    long windowBlocks;

    Feed(Recording.Strand strand, HintSequence hints) {
      this.strand = strand;
      this.hints = hints;
    }

    /** Starts from a range, leaving out what it has before an offset. */
    void startAt(int index, long offset) {
      if (!started.contains(this)) {
        started.add(this);
      }
      hints.withdraw();
      windowBlocks = FIRST_WINDOW_BLOCKS;
      next = index;
      hintNext(offset);
      fill();
    }

    void refill() {
      if (next < strand.ranges.length && hints.unreadBlocks() < windowBlocks * 3 / 4) {
        long share = Math.max(FIRST_WINDOW_BLOCKS, ALL_WINDOWS_BLOCKS / started.size());
        windowBlocks = Math.min(share, 2 * windowBlocks);
        fill();
      }
    }

    private void fill() {
      long wanted = windowBlocks - hints.unreadBlocks();
      while (wanted > 0 && next < strand.ranges.length) {
        wanted -= Range.blocks(strand.ranges[next]);
        hintNext(0);
      }
    }

    private void hintNext(long notBefore) {
      long range = strand.ranges[next++];
      long from = Math.max(notBefore, Range.first(range) << recording.blockShift());
      long to = Range.end(range) << recording.blockShift();
      hints.add(recording.paths().get(Range.file(range)), from, to - from);
    }
  }

  Follower(BlockCache cache, HintSource source, Recording recording, Locator locator) {
    this.recording = recording;
    this.locator = locator;
    for (Recording.Strand strand : recording.strands()) {
      feeds.add(new Feed(strand, cache.newSequence(source)));
    }
  }

  /** Hints the first reads of the recording before the program has made any. */
  void lead() {
    for (Feed feed : feeds) {
      if (feed.strand.leading && feed.strand.ranges.length > 0) {
        feed.startAt(0, 0);
      }
    }
  }

  void observe(String path, ReadEvent access) {
    if (access.outcome() == Outcome.MISS) {
      resynchronise(path, access);
    }
    blocksRead += 1 + (access.length() >> recording.blockShift());
    if (blocksRead >= BLOCKS_BETWEEN_REFILLS) {
      blocksRead = 0;
      for (int i = 0; i < started.size(); i++) {
        started.get(i).refill();
      }
    }
  }

  private void resynchronise(String path, ReadEvent access) {
    int slot = (int) (access.thread() & (THREAD_SLOTS - 1));
    Miss last = lastMisses[slot];
    long lastByte = access.offset() + access.length() - 1;
    int place = locator.find(path, lastByte, last == null ? 0 : last.place());
    if (place == Locator.NOWHERE) {
      return;
    }
    Feed feed = feeds.get(locator.strand(place));
    int index = locator.index(place);
    boolean opens = index == 0 && !started.contains(feed);
    boolean goesOn =
        last != null
            && locator.strand(last.place()) == locator.strand(place)
            && (place == last.place()
                ? lastByte > last.offset()
                : place > last.place() && place - last.place() <= CLOSE_RANGES)
            && feed.hints.unreadBlocks() == last.unreadBlocks();
    if (opens || goesOn) {
      feed.startAt(index, lastByte + 1);
    }
    lastMisses[slot] = new Miss(place, lastByte, feed.hints.unreadBlocks());
  }
}
