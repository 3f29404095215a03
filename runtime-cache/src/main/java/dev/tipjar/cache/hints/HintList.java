package dev.tipjar.cache.hints;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The unread ranges of one sequence, oldest first, indexed by the blocks that they cover. A range
 * costs 32 bytes, and finding the next use of a block takes constant expected time.
 *
 * <p>A range of up to 2^level blocks is chained under its target, its level and the aligned chunk
 * of 2^level blocks in which it starts. A block can then be covered only by ranges that start in
 * its own chunk or the one before, at each level in use. Chains are in the order of the list.
 *
 * <p>A <i>position</i> counts block accesses from the start of the sequence. Ranges are
 * <i>placed</i>, which gives them exact positions, in order and once their file's size is known.
 * Positions after that are estimates.
 */
public class HintList {
  /** What {@link #find} returns when no range matches. */
  public static final int NONE = -1;

  /** A longer chain is cut short, which can lose a hint but never costs more than this. */
  private static final int LONGEST_WALK = 64;

  private static final int FIRST_CAPACITY = 4;

  private @Nullable HintTarget[] targets = new HintTarget[FIRST_CAPACITY];
  private long[] firstBlocks = new long[FIRST_CAPACITY];
  private int[] counts = new int[FIRST_CAPACITY];
  private long[] positions = new long[FIRST_CAPACITY];

  // These three hold a slot plus one, so that zero ends a chain.
  private int[] nextInChain = new int[FIRST_CAPACITY];
  private int[] chainHeads = new int[FIRST_CAPACITY / 2];
  private int[] chainTails = new int[FIRST_CAPACITY / 2];

  private int head;
  private int size;
  private int placed;
  private long placedEnd;
  private double meanBlocks = 1;

  /** How many ranges it holds. */
  public int size() {
    return size;
  }

  /** How many ranges, from the oldest, have exact positions. */
  public int placed() {
    return placed;
  }

  /** The position after the last placed range. */
  public long placedEnd() {
    return placedEnd;
  }

  /** The position after the last range. */
  public long end() {
    return start(size);
  }

  /** The file of a range. Index 0 is the oldest. */
  public HintTarget target(int index) {
    return Objects.requireNonNull(targets[slot(index)]);
  }

  /** Where in its file a range starts. */
  public long firstBlock(int index) {
    return firstBlocks[slot(index)];
  }

  /** The length as it was hinted, which may run past the end of the file. */
  public int count(int index) {
    return counts[slot(index)];
  }

  /** The position of a range's first block; with {@code size()}, of the end. */
  public long start(int index) {
    return index < placed
        ? positions[slot(index)]
        : placedEnd + (long) ((index - placed) * meanBlocks);
  }

  long position(int index, long block) {
    return start(index) + block - firstBlock(index);
  }

  void add(HintTarget target, long firstBlock, int count) {
    if (size == targets.length) {
      resize(size * 2);
    }
    int slot = slot(size++);
    targets[slot] = target;
    firstBlocks[slot] = firstBlock;
    counts[slot] = count;
    target.levels |= 1 << level(count);
    target.lowestBlock = Math.min(target.lowestBlock, firstBlock);
    target.highestBlock = Math.max(target.highestBlock, firstBlock + count - 1);
    chain(slot);
  }

  /** Places the first unplaced range, which turns out to hold this many blocks. */
  void place(long blocks) {
    positions[slot(placed++)] = placedEnd;
    placedEnd += blocks;
    meanBlocks += (Math.max(1, blocks) - meanBlocks) / 8;
  }

  /** Removes the oldest range and returns its target. */
  public HintTarget removeFirst() {
    HintTarget target = target(0);
    int bucket = bucketOf(head);
    chainHeads[bucket] = nextInChain[head];
    targets[head] = null;
    head = slot(1);
    size--;
    placed = Math.max(0, placed - 1);
    if (size == 0 && targets.length > 1024) {
      resize(FIRST_CAPACITY);
    }
    return target;
  }

  /** The index of the range with the first use of a block at or after a position. */
  public int find(HintTarget target, long block, long from) {
    int best = Integer.MAX_VALUE;
    for (int levels = target.levels; levels != 0; levels &= levels - 1) {
      int level = Integer.numberOfTrailingZeros(levels);
      long chunk = block >> level;
      best = Math.min(best, walk(bucket(target, level, chunk), target, block, from));
      if (level > 0 && chunk > 0) {
        best = Math.min(best, walk(bucket(target, level, chunk - 1), target, block, from));
      }
    }
    return best == Integer.MAX_VALUE ? NONE : best;
  }

  /** The index of the placed range that holds a position below {@link #placedEnd}. */
  public int indexAt(long position) {
    int low = 0;
    int high = placed - 1;
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      if (positions[slot(middle)] <= position) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  /**
   * The position in {@code [from, to)} whose block is needed latest after that stretch, or -1 if
   * none of them is needed later than {@code laterThan}.
   */
  public long neededLatest(long from, long to, long laterThan) {
    long found = -1;
    long furthest = laterThan;
    for (long at = to - 1; at >= from; at--) {
      int index = indexAt(at);
      long block = firstBlock(index) + at - start(index);
      int later = find(target(index), block, to);
      long use = later == NONE ? Long.MAX_VALUE : position(later, block);
      if (use > furthest) {
        furthest = use;
        found = at;
      }
    }
    return found;
  }

  private int walk(int bucket, HintTarget target, long block, long from) {
    int link = chainHeads[bucket];
    for (int steps = 0; link != 0 && steps < LONGEST_WALK; steps++) {
      int slot = link - 1;
      long into = block - firstBlocks[slot];
      if (targets[slot] == target && into >= 0 && into < counts[slot]) {
        int index = (slot - head) & (targets.length - 1);
        if (index >= placed
            || (positions[slot] + into >= from && positions[slot] + into < start(index + 1))) {
          return index;
        }
      }
      link = nextInChain[slot];
    }
    return Integer.MAX_VALUE;
  }

  private void chain(int slot) {
    int bucket = bucketOf(slot);
    nextInChain[slot] = 0;
    if (chainHeads[bucket] == 0) {
      chainHeads[bucket] = slot + 1;
    } else {
      nextInChain[chainTails[bucket] - 1] = slot + 1;
    }
    chainTails[bucket] = slot + 1;
  }

  /** Copies one array at a time, so that old and new are never both held in full. */
  private void resize(int capacity) {
    int old = targets.length;
    chainHeads = new int[capacity / 2];
    chainTails = new int[capacity / 2];
    nextInChain = new int[capacity];
    firstBlocks = unwrap(firstBlocks, old, new long[capacity]);
    positions = unwrap(positions, old, new long[capacity]);
    counts = unwrap(counts, old, new int[capacity]);
    targets = unwrap(targets, old, new HintTarget[capacity]);
    head = 0;
    for (int slot = 0; slot < size; slot++) {
      chain(slot);
    }
  }

  private <A> A unwrap(A ring, int ringLength, A flat) {
    int beforeWrap = Math.min(size, ringLength - head);
    System.arraycopy(ring, head, flat, 0, beforeWrap);
    System.arraycopy(ring, 0, flat, beforeWrap, size - beforeWrap);
    return flat;
  }

  private int slot(int index) {
    return (head + index) & (targets.length - 1);
  }

  private int bucketOf(int slot) {
    int level = level(counts[slot]);
    return bucket(Objects.requireNonNull(targets[slot]), level, firstBlocks[slot] >> level);
  }

  private int bucket(HintTarget target, int level, long chunk) {
    long mixed = (target.hash * 0x9E3779B97F4A7C15L + chunk * 32 + level) * 0xD6E8FEB86659FD93L;
    return (int) (mixed >>> 33) & (chainHeads.length - 1);
  }

  private static int level(int count) {
    return 32 - Integer.numberOfLeadingZeros(count - 1);
  }
}
