package dev.tipjar.cache.store;

import org.jspecify.annotations.Nullable;

/** Blocks from the oldest to the newest, linked through the blocks themselves. */
final class BlockQueue {
  private @Nullable Block oldest;
  private @Nullable Block newest;
  private int size;

  void add(Block block, long now) {
    block.queue = this;
    block.position = now;
    block.older = newest;
    if (newest == null) {
      oldest = block;
    } else {
      newest.newer = block;
    }
    newest = block;
    size++;
  }

  void remove(Block block) {
    if (block.older == null) {
      oldest = block.newer;
    } else {
      block.older.newer = block.newer;
    }
    if (block.newer == null) {
      newest = block.older;
    } else {
      block.newer.older = block.older;
    }
    block.queue = null;
    block.older = null;
    block.newer = null;
    size--;
  }

  /** The oldest block that nobody is reading or filling. */
  @Nullable Block oldestIdle() {
    Block block = oldest;
    while (block != null && block.pinCount() > 0) {
      block = block.newer;
    }
    return block;
  }

  int size() {
    return size;
  }
}
