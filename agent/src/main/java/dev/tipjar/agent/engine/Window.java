package dev.tipjar.agent.engine;

import dev.tipjar.agent.files.FileState;
import dev.tipjar.agent.intercept.ActiveReads;
import dev.tipjar.cache.BlockCache;
import dev.tipjar.cache.event.ReadListener;
import dev.tipjar.cache.memory.Memory;
import dev.tipjar.cache.store.CachedFile;
import org.jspecify.annotations.Nullable;

/**
 * A copy of the bytes after a handle's position, so that a run of tiny reads costs neither a system
 * call nor a visit to the cache. The cache hears of the run afterwards, as one read. Whoever has
 * locked the handle's position may use it.
 */
final class Window {
  /** What {@link #takeByte} returns when it cannot answer. */
  static final int NOTHING = -1;

  private static final int FIRST_BYTES = 2 * ActiveReads.TINY_BYTES;
  private static final int MOST_BYTES = 4096;

  @SuppressWarnings("NonFinalStaticField")
  private static volatile int leasePeriod;

  private final BlockCache cache;
  private final FileState state;
  private final ReadListener observer;
  private byte[] bytes = new byte[0];
  private @Nullable CachedFile version;
  private long start;
  private int length;
  private int used;
  private int reads;
  private int checkedInPeriod;

  /** Where the last tiny read ended. The longer each starts there, the more is worth copying. */
  private long expected = -1;

  private int nextLength = FIRST_BYTES;

  Window(BlockCache cache, FileState state, ReadListener observer) {
    this.cache = cache;
    this.state = state;
    this.observer = observer;
  }

  /**
   * Makes every window read the clock again. An exception can end a line unseen, and its reader
   * would otherwise go on trusting the check that the line began with. One thread calls this.
   */
  @SuppressWarnings("NonAtomicVolatileUpdate")
  static void endLeases() {
    leasePeriod++;
  }

  /**
   * The byte at a position, or {@link #NOTHING}.
   *
   * @param justChecked whether the clock was read earlier in the same call of the application
   */
  int takeByte(long position, boolean justChecked) {
    if (!holds(position, 1, justChecked)) {
      return NOTHING;
    }
    int index = (int) (position - start);
    used = index + 1;
    reads++;
    return bytes[index] & 0xFF;
  }

  /** Copies a range to an array or an address, and returns whether it could. */
  boolean take(long position, byte @Nullable [] array, long at, int count) {
    if (!holds(position, count, false)) {
      return false;
    }
    int index = (int) (position - start);
    if (array == null) {
      Memory.copy(bytes, index, at, count);
    } else {
      System.arraycopy(bytes, index, array, (int) at, count);
    }
    used = index + count;
    reads++;
    return true;
  }

  /** Whether {@link #drain} has anything to tell. Without the position's lock this is advice. */
  boolean hasAnswered() {
    return reads > 0;
  }

  /** Empties it, and tells the cache what it has answered since it was filled. */
  void drain() {
    CachedFile file = version;
    int answered = reads;
    version = null;
    reads = 0;
    if (file != null && answered > 0) {
      expected = start + used;
      cache.reportHits(file, start, used, answered, observer);
    }
  }

  /** How many bytes to fetch for a tiny read at an offset. Call it once for each such read. */
  int lengthFor(long offset) {
    nextLength = offset == expected ? Math.min(MOST_BYTES, 2 * nextLength) : FIRST_BYTES;
    return nextLength;
  }

  /** Follows a tiny read that the cache answered. It copies only what is in the same block. */
  void refill(CachedFile file, long offset, int count) {
    boolean sequential = offset == expected;
    int wanted = Math.min(lengthFor(offset), (int) (-(offset + count) & (cache.blockBytes() - 1)));
    expected = offset + count;
    if (sequential && wanted > 0 && version == null) {
      reserve(wanted);
      start = expected;
      length = Math.max(0, cache.peek(file, start, wanted, bytes, 0));
      version = file;
    }
  }

  /** Takes bytes that the kernel has just given, for a tiny read that ends at {@code readEnd}. */
  void load(CachedFile file, long offset, long address, int count, long readEnd) {
    expected = readEnd;
    if (version == null) {
      reserve(count);
      Memory.copy(address, bytes, 0, count);
      start = offset;
      length = count;
      version = file;
    }
  }

  private boolean holds(long position, int count, boolean justChecked) {
    CachedFile file = version;
    if (file == null || position < start || position - start > length - count) {
      return false;
    }
    int now = leasePeriod;
    if (justChecked && checkedInPeriod == now) {
      return state.stillAnswers(file);
    }
    boolean answers = state.answers(file);
    checkedInPeriod = answers ? now : now - 1;
    return answers;
  }

  private void reserve(int count) {
    if (bytes.length < count) {
      bytes = new byte[count <= FIRST_BYTES ? FIRST_BYTES : MOST_BYTES];
    }
  }
}
