package dev.tipjar.cli.simulate.replay;

import java.util.Arrays;

/**
 * LRU-sensible (Cao et al., section 4.1): fetch the next missing block as soon as some block is not
 * needed before it, and replace the least recently used of those.
 *
 * <p>Blocks age here as the scan passes them, not as they are read. The ones needed before the
 * missing block are then the youngest, so the cache's own victim is the right one.
 */
final class Sensible extends Strategy {
  /** For each id, the last of its references that the scan has passed. */
  private final int[] scannedAt;

  private int scan;
  private int released;

  /** How many different blocks lie between the cursor and the scan. */
  private int needed;

  Sensible(World world) {
    super(world);
    scannedAt = new int[trace.distinct()];
    Arrays.fill(scannedAt, -1);
  }

  @Override
  void prefetch(int cursor) {
    int[] ids = trace.ids();
    for (; released < cursor; released++) {
      needed -= scannedAt[ids[released]] == released ? 1 : 0;
    }
    for (; scan < ids.length; scan++) {
      long block = blockAt(scan);
      if (cache.holds(block)) {
        cache.touch(block);
      } else if (needed == setup.blocks() || !disks.hasRoom() || !cache.fetch(block, true)) {
        return;
      }
      needed += scannedAt[ids[scan]] < cursor ? 1 : 0;
      scannedAt[ids[scan]] = scan;
    }
  }

  @Override
  boolean renewsOnRead() {
    return false;
  }
}
