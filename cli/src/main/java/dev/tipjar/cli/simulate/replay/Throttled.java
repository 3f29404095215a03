package dev.tipjar.cli.simulate.replay;

/**
 * LRU-throttled (Cao et al., section 4.1): fetch missing blocks in order, whatever they replace,
 * until a third of the cache is unread. Blocks that the scan finds present become the youngest.
 */
final class Throttled extends Strategy {
  private final boolean[] unreadIds;
  private int unread;
  private int scan;

  Throttled(World world) {
    super(world);
    unreadIds = new boolean[trace.distinct()];
  }

  @Override
  void requested(int position) {
    mark(position, false);
  }

  @Override
  void prefetch(int cursor) {
    int limit = Math.max(1, setup.blocks() / 3);
    for (scan = Math.max(scan, cursor + 1); scan < trace.length() && unread < limit; scan++) {
      long block = blockAt(scan);
      if (cache.holds(block)) {
        cache.touch(block);
      } else if (disks.hasRoom() && cache.fetch(block, true)) {
        mark(scan, true);
      } else {
        return;
      }
    }
  }

  private void mark(int position, boolean isUnread) {
    int id = trace.ids()[position];
    if (unreadIds[id] != isUnread) {
      unreadIds[id] = isUnread;
      unread += isUnread ? 1 : -1;
    }
  }
}
