package dev.tipjar.cache.store;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds blocks by file and index. The chains run through the blocks, so a look-up allocates
 * nothing, which no map of the JDK offers for such a key.
 *
 * <p>Writers hold the cache's lock. {@link #get} may run without it: it can then miss a block or
 * find a dead one, but never returns another block than the one asked for.
 */
public final class BlockTable {
  /** A racing reader gives up here, and takes the lock. */
  private static final int LONGEST_CHAIN = 1 << 12;

  private volatile @Nullable Block[] buckets = new Block[1 << 10];
  private int size;

  public @Nullable Block get(CachedFile file, long index) {
    @Nullable Block[] table = buckets;
    Block block = table[bucket(file, index, table.length)];
    for (int steps = 0; block != null && steps < LONGEST_CHAIN; steps++) {
      if (block.index == index && block.file == file) {
        return block;
      }
      block = block.nextInBucket;
    }
    return null;
  }

  void add(Block block) {
    if (++size > buckets.length) {
      @Nullable Block[] larger = new Block[buckets.length * 4];
      for (Block old : all()) {
        link(old, larger);
      }
      buckets = larger;
    }
    link(block, buckets);
    block.nextOfFile = block.file.firstBlock;
    if (block.nextOfFile != null) {
      block.nextOfFile.previousOfFile = block;
    }
    block.file.firstBlock = block;
  }

  void remove(Block block) {
    @Nullable Block[] table = buckets;
    int bucket = bucket(block.file, block.index, table.length);
    if (table[bucket] == block) {
      table[bucket] = block.nextInBucket;
    }
    for (Block before = table[bucket]; before != null; before = before.nextInBucket) {
      if (before.nextInBucket == block) {
        before.nextInBucket = block.nextInBucket;
      }
    }
    if (block.previousOfFile == null) {
      block.file.firstBlock = block.nextOfFile;
    } else {
      block.previousOfFile.nextOfFile = block.nextOfFile;
    }
    if (block.nextOfFile != null) {
      block.nextOfFile.previousOfFile = block.previousOfFile;
    }
    block.nextOfFile = null;
    block.previousOfFile = null;
    size--;
  }

  int size() {
    return size;
  }

  List<Block> all() {
    List<Block> all = new ArrayList<>(size);
    for (Block first : buckets) {
      for (Block block = first; block != null; block = block.nextInBucket) {
        all.add(block);
      }
    }
    return all;
  }

  private static void link(Block block, @Nullable Block[] table) {
    int bucket = bucket(block.file, block.index, table.length);
    block.nextInBucket = table[bucket];
    table[bucket] = block;
  }

  private static int bucket(CachedFile file, long index, int buckets) {
    return (int) ((Block.key(file, index) * 0xD6E8FEB86659FD93L) >>> 33) & (buckets - 1);
  }
}
