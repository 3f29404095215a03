package dev.tipjar.agent.engine;

import dev.tipjar.agent.base.Log;
import dev.tipjar.agent.options.Option;
import dev.tipjar.agent.options.Options;
import dev.tipjar.cache.store.Settings;

/**
 * How much memory each part may use. Everything on the heap scales with the heap, so that the agent
 * stays a small guest of a small JVM.
 *
 * @param heapBytes the JVM's largest heap
 * @param directBytes its limit on direct buffers, which tells how much off-heap use is expected
 * @param containerBytes the container's memory limit
 */
record Limits(long heapBytes, long directBytes, long containerBytes) {
  private static final long DEFAULT_CACHE_BYTES = 256 << 20;
  private static final long SMALLEST_DEFAULT_BYTES = 1 << 20;
  private static final int PAGE_BYTES = 4096;
  private static final int MAX_BLOCK_BYTES = 1 << 20;

  /** A block, its place in a tree and its ghost. */
  private static final int HEAP_PER_BLOCK = 256;

  private static final int USUAL_BLOCKS = 1 << 16;

  Settings cache(Options options) {
    long capacity = wantedCapacity(options);
    int block = blockBytes(options);
    long affordable = largestCapacity(block);
    if (capacity > affordable && options.isSet(Option.CACHE)) {
      Log.warn(
          "the cache is cut to "
              + (affordable >> 10)
              + "k, because the heap cannot index more blocks of "
              + block
              + " bytes; raise block= or -Xmx");
    }
    return new Settings(
        Math.max((long) Settings.MIN_BLOCKS * block, Math.min(capacity, affordable)),
        block,
        options.count(Option.SLOW) * 1000L,
        share(192, Settings.MILLION_HINTS));
  }

  long wantedCapacity(Options options) {
    return options.isSet(Option.CACHE) ? options.size(Option.CACHE) : defaultCapacity();
  }

  int blockBytes(Options options) {
    return options.isSet(Option.BLOCK)
        ? (int) options.size(Option.BLOCK)
        : blockFor(wantedCapacity(options));
  }

  /** The largest cache whose index takes no more than a quarter of the heap. */
  long largestCapacity(int blockBytes) {
    return Math.min(heapBytes / 4 / HEAP_PER_BLOCK, 1 << 28) * blockBytes;
  }

  /** An eighth of the threads that the process may have, within reason. */
  static int workers(long threadLimit) {
    return (int) Math.max(4, Math.min(512, threadLimit / 8));
  }

  int knownFiles() {
    return share(32 << 10, 8192);
  }

  int predictors() {
    return share(1 << 20, 160);
  }

  int directoryEntries() {
    return share(2 << 10, 100_000);
  }

  private long defaultCapacity() {
    long spare = containerBytes == Long.MAX_VALUE ? containerBytes : containerBytes - heapBytes;
    return Math.max(
        SMALLEST_DEFAULT_BYTES,
        Math.min(DEFAULT_CACHE_BYTES, Math.min(directBytes / 2, spare / 8)));
  }

  /** A page, so that no more is read than the kernel would; larger where the index would be. */
  private int blockFor(long capacity) {
    int block = PAGE_BYTES;
    while (block < MAX_BLOCK_BYTES && capacity / block > share(16 * HEAP_PER_BLOCK, USUAL_BLOCKS)) {
      block *= 2;
    }
    return block;
  }

  private int share(int heapPerItem, int most) {
    return (int) Math.max(8, Math.min(most, heapBytes / heapPerItem));
  }
}
