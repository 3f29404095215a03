package dev.tipjar.cache;

import dev.tipjar.cache.memory.Slabs;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * One buffer and the block that it holds. A buffer that is reused gets a new {@code Block}.
 *
 * <p>Ownership rules:
 *
 * <ol>
 *   <li>Its memory is written once, by its fetch, before {@link #ready} is set, so readers need no
 *       lock.
 *   <li>Its memory is touched only under a pin, and a fetch holds one, so it cannot be reused in
 *       mid-copy.
 *   <li>A dead block takes no new pin, and its slot is released when the last pin goes.
 *   <li>While it lives, exactly one estimator tracks it, so it can be found for replacement.
 * </ol>
 */
final class Block implements Comparable<Block> {
  private static final AtomicIntegerFieldUpdater<Block> PINS =
      AtomicIntegerFieldUpdater.newUpdater(Block.class, "pins");
  private static final int DEAD = Integer.MIN_VALUE;

  final CachedFile file;
  final long index;

  /** {@link Slabs#NONE} for a block that lands in the kernel. */
  final int slot;

  final long address;
  private volatile int pins;
  volatile boolean ready;

  /** Set by a hit that left no note, so that replacement still learns of it. Races are benign. */
  boolean touched;

  /** Read without the lock by {@link BlockTable#get}. */
  @Nullable Block nextInBucket;

  // The cache's lock guards the rest.
  @Nullable Block previousOfFile;
  @Nullable Block nextOfFile;
  @Nullable Fetch fetch;

  /** The queue that tracks it, if no sequence does. */
  @Nullable BlockQueue queue;

  @Nullable Block older;
  @Nullable Block newer;

  /** The sequence that tracks it, if no queue does. */
  @Nullable HintSequence sequence;

  /** Its next use in {@link #sequence}, or when it joined {@link #queue}. */
  long position;

  /** The sequence whose hint fetched it, until it is read or written off. */
  @Nullable HintSequence sponsor;

  /** The source whose hint fetched it, until it is read. */
  @Nullable HintSource source;

  Block(CachedFile file, long index, int slot, long address) {
    this.file = file;
    this.index = index;
    this.slot = slot;
    this.address = address;
  }

  /** A name for a block that outlives it. Collisions only blur an estimate. */
  static long key(CachedFile file, long index) {
    return file.id * 0x9E3779B97F4A7C15L + index;
  }

  /** Counts it as fetched ahead by a sequence. Called with the cache's lock held. */
  void setSponsor(HintSequence by) {
    sponsor = by;
    by.unread++;
    file.blocksAhead++;
  }

  /** Undoes {@link #setSponsor}, if that was called. */
  void releaseSponsor() {
    if (sponsor != null) {
      sponsor.unread--;
      file.blocksAhead--;
      sponsor = null;
    }
  }

  boolean pin() {
    for (int seen = pins; seen >= 0; seen = pins) {
      if (PINS.compareAndSet(this, seen, seen + 1)) {
        return true;
      }
    }
    return false;
  }

  void unpin() {
    PINS.decrementAndGet(this);
  }

  int pinCount() {
    return pins & ~DEAD;
  }

  boolean isDead() {
    return pins < 0;
  }

  /** Kills it only if nobody is using it. */
  boolean killIfIdle() {
    return PINS.compareAndSet(this, 0, DEAD);
  }

  /** Called with the cache's lock held, so no other thread can be killing it. */
  void kill() {
    if (!isDead()) {
      PINS.addAndGet(this, DEAD);
    }
  }

  /** Orders the blocks of one sequence by next use. */
  @Override
  public int compareTo(Block other) {
    if (position != other.position) {
      return Long.compare(position, other.position);
    }
    return file != other.file
        ? Long.compare(file.id, other.file.id)
        : Long.compare(index, other.index);
  }
}
