package dev.tipjar.cache.hints;

/**
 * Decides whether a read that matches a later hint means that the application has skipped ahead.
 * Following a stray read would throw away every hint before it, so a long jump is believed only
 * when the next reads go on from there.
 */
final class Resync {

  // So few hints are cheap to lose, should the read turn out to be a stray.
  private static final int NEAR_BLOCKS = 32;
  private static final int NEAR_RANGES = 16;

  // A jump is believed after two reads close behind it, or six that are merely further on.
  private static final int CLOSE_STEP = 3;
  private static final int CONVINCED = 6;

  private long candidate = -1;
  private int candidateIndex;
  private int evidence;

  /** Whether the match is close enough to follow at once: a few blocks on, or a few files. */
  static boolean isNear(Sequence sequence, int index, long block) {
    HintList list = sequence.list;
    boolean otherFile = list.target(index) != list.target(0);
    return (index < list.placed() && list.position(index, block) - sequence.cursor <= NEAR_BLOCKS)
        || (index <= NEAR_RANGES && otherFile && block == list.firstBlock(index));
  }

  /** Notes a far match of a read of {@code blocks} blocks, and returns whether to follow it. */
  boolean confirms(int index, long position, long blocks) {
    if (candidate < 0 || position < candidate) {
      evidence = 0;
    } else if (position > candidate) {
      boolean close =
          position - candidate <= NEAR_BLOCKS + blocks
              || (index > candidateIndex && index - candidateIndex <= NEAR_RANGES / 4);
      evidence += close ? CLOSE_STEP : 1;
    }
    candidate = position;
    candidateIndex = index;
    return evidence >= CONVINCED;
  }

  void reset() {
    candidate = -1;
    evidence = 0;
  }
}
