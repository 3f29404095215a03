package dev.tipjar.cache.store;

import dev.tipjar.cache.device.Request;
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
public final class Block implements Comparable<Block> {
  private static final AtomicIntegerFieldUpdater<Block> PINS =
      AtomicIntegerFieldUpdater.newUpdater(Block.class, "pins");
  private static final int DEAD = Integer.MIN_VALUE;

  public final CachedFile file;
  public final long index;

  /** {@link Slabs#NONE} for a block that lands in the kernel. */
  final int slot;

  /** Where its bytes are; 0 for a block that lands in the kernel. */
  public final long address;

  private volatile int pins;

  /** Whether its bytes have arrived. */
  public volatile boolean ready;

  /** Set by a hit that left no note, so that replacement still learns of it. Races are benign. */
  public boolean touched;

  /** Read without the lock by {@link BlockTable#get}. */
  @Nullable Block nextInBucket;

  // The cache's lock guards the rest.
  @Nullable Block previousOfFile;
  @Nullable Block nextOfFile;

  /** The read that is filling it. */
  public @Nullable Request fetch;

  /** The queue that tracks it, if no holder does. */
  @Nullable BlockQueue queue;

  @Nullable Block older;
  @Nullable Block newer;

  /** The holder that tracks it, if no queue does. */
  public @Nullable BlockHolder holder;

  /** Its next use in {@link #holder}, or when it joined {@link #queue}. */
  public long position;

  /** The holder whose hint fetched it, until it is read or written off. */
  public @Nullable BlockHolder fetchedFor;

  /** The source whose hint fetched it, until it is read. */
  public @Nullable HintSource source;

  Block(CachedFile file, long index, int slot, long address) {
    this.file = file;
    this.index = index;
    this.slot = slot;
    this.address = address;
  }

  /** A name for a block that outlives it. Collisions only blur an estimate. */
  public static long key(CachedFile file, long index) {
    return file.id * 0x9E3779B97F4A7C15L + index;
  }

  /** Counts it as fetched ahead for a holder. Called with the cache's lock held. */
  public void setFetchedFor(BlockHolder by) {
    fetchedFor = by;
    by.unread++;
    file.blocksAhead++;
  }

  /** Undoes {@link #setFetchedFor}, if that was called. */
  public void clearFetchedFor() {
    if (fetchedFor != null) {
      fetchedFor.unread--;
      file.blocksAhead--;
      fetchedFor = null;
    }
  }

  /** Keeps its memory from being reused, unless it is dead. Returns whether it did. */
  public boolean pin() {
    for (int seen = pins; seen >= 0; seen = pins) {
      if (PINS.compareAndSet(this, seen, seen + 1)) {
        return true;
      }
    }
    return false;
  }

  /** Takes back one pin. */
  public void unpin() {
    PINS.decrementAndGet(this);
  }

  public int pinCount() {
    return pins & ~DEAD;
  }

  /** Whether it has left the cache. */
  public boolean isDead() {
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

  /** Orders the blocks of one holder by next use. */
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
