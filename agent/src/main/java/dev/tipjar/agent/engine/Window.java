package dev.tipjar.agent.engine;

import dev.tipjar.agent.files.FileState;
import dev.tipjar.cache.BlockCache;
import dev.tipjar.cache.CachedFile;
import dev.tipjar.cache.memory.Memory;
import org.jspecify.annotations.Nullable;

/**
 * A copy of the few bytes after a handle's position, so that a run of tiny reads costs neither a
 * system call nor a visit to the cache. The cache hears of the run afterwards, as one read. Whoever
 * has locked the handle's position may use it.
 */
final class Window {
  /** Reads up to this size are tiny. */
  static final int TINY_BYTES = 128;

  private static final int BYTES = 1024;

  private final FileState state;
  private byte[] bytes = new byte[0];
  private @Nullable CachedFile version;
  private long start;
  private int length;
  private int used;
  private int reads;

  /** Where the last tiny read ended. A window is worth filling only if the next starts there. */
  private long expected = -1;

  /**
   * A run of reads that the window answered.
   *
   * @param file what was read
   * @param offset where the run began
   * @param length its bytes
   * @param reads how many reads it took
   */
  record Run(CachedFile file, long offset, int length, int reads) {}

  Window(FileState state) {
    this.state = state;
  }

  /** Whether it can answer a read of {@code count} bytes at a position. */
  boolean holds(long position, int count) {
    CachedFile file = version;
    return position == start + used
        && count <= length - used
        && file != null
        && state.answers(file);
  }

  int takeByte() {
    reads++;
    return bytes[used++] & 0xFF;
  }

  void take(byte @Nullable [] array, long at, int count) {
    if (array == null) {
      Memory.copy(bytes, used, at, count);
    } else {
      System.arraycopy(bytes, used, array, (int) at, count);
    }
    used += count;
    reads++;
  }

  /** Empties it, and returns what it has answered since it was filled. */
  @Nullable Run drain() {
    Run run = version == null || used == 0 ? null : new Run(version, start, used, reads);
    expected = run == null ? expected : start + used;
    version = null;
    length = 0;
    used = 0;
    reads = 0;
    return run;
  }

  /** Follows a tiny read that the cache answered. It copies only what is in the same block. */
  void refill(BlockCache cache, CachedFile file, long offset, int count) {
    boolean sequential = offset == expected;
    expected = offset + count;
    int wanted = (int) Math.min(BYTES, -expected & (cache.blockBytes() - 1));
    if (sequential && wanted > 0 && version == null) {
      bytes = bytes.length == 0 ? new byte[BYTES] : bytes;
      start = expected;
      length = Math.max(0, cache.peek(file, start, wanted, bytes, 0));
      version = file;
    }
  }
}
