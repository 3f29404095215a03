package dev.tipjar.cli.simulate.replay;

import dev.tipjar.cache.hints.HintList;
import dev.tipjar.cache.hints.HintTarget;
import dev.tipjar.cache.hints.Sequence;
import dev.tipjar.cache.store.CachedFile;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The hints of a whole trace, one block to a range. Knowing them all at once, it links each
 * reference to the next of its block: that is exact however long the trace, which the live list's
 * bounded chains are not, and takes four bytes a reference.
 */
final class KnownFuture extends HintList {
  private static final int NEVER = Integer.MAX_VALUE;
  private static final int GROUP_SHIFT = 6;
  private static final int GROUP = 1 << GROUP_SHIFT;

  private final int[] blocks;
  private final int[] nextUse;
  private final int[] firstUnread;

  /** The highest {@link #nextUse} in each group of references. */
  private final int[] latestInGroup;

  private @Nullable HintTarget target;
  private int head;

  /** Takes a trace whose blocks are numbered from 0 to below {@code distinct}. */
  KnownFuture(int[] blocks, int distinct) {
    this.blocks = blocks;
    nextUse = new int[blocks.length];
    firstUnread = new int[distinct];
    latestInGroup = new int[(blocks.length >> GROUP_SHIFT) + 1];
    Arrays.fill(firstUnread, NEVER);
    for (int at = blocks.length - 1; at >= 0; at--) {
      nextUse[at] = firstUnread[blocks[at]];
      firstUnread[blocks[at]] = at;
      latestInGroup[at >> GROUP_SHIFT] = Math.max(latestInGroup[at >> GROUP_SHIFT], nextUse[at]);
    }
  }

  /** Makes every range one of this file. */
  void bind(Sequence sequence, CachedFile file) {
    HintTarget bound = new HintTarget(sequence, null, 1);
    bound.file = file;
    bound.ranges = blocks.length;
    bound.lowestBlock = 0;
    bound.highestBlock = firstUnread.length - 1L;
    file.claims.add(bound);
    target = bound;
  }

  @Override
  public int size() {
    return blocks.length - head;
  }

  @Override
  public int placed() {
    return size();
  }

  @Override
  public long placedEnd() {
    return blocks.length;
  }

  @Override
  public long end() {
    return blocks.length;
  }

  @Override
  public HintTarget target(int index) {
    return Objects.requireNonNull(target);
  }

  @Override
  public long firstBlock(int index) {
    return blocks[head + index];
  }

  @Override
  public int count(int index) {
    return 1;
  }

  @Override
  public long start(int index) {
    return (long) head + index;
  }

  @Override
  public int indexAt(long position) {
    return (int) position - head;
  }

  @Override
  public HintTarget removeFirst() {
    firstUnread[blocks[head]] = nextUse[head];
    head++;
    return target(0);
  }

  @Override
  public int find(HintTarget ofFile, long block, long from) {
    int at = firstUnread[(int) block];
    while (at < from) {
      at = nextUse[at];
    }
    return at == NEVER ? NONE : at - head;
  }

  /** Only a block's last reference in the stretch links beyond it, so a maximum finds it. */
  @Override
  public long neededLatest(long from, long to, long laterThan) {
    long found = -1;
    long furthest = laterThan;
    int at = (int) from;
    while (at < to) {
      if (latestInGroup[at >> GROUP_SHIFT] <= furthest) {
        at = (at | (GROUP - 1)) + 1;
        continue;
      }
      if (nextUse[at] > furthest) {
        furthest = nextUse[at];
        found = at;
      }
      at++;
    }
    return found;
  }
}
