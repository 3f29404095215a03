package dev.tipjar.inference.streams;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The paper's prefetch cache: a FIFO queue of lines, each waiting for one guessed block, whose
 * length is found online by its Scheme 1. It grows by a line when an evicted guess turns out to be
 * right, and shrinks by one after a whole period with no hit near its eviction end. Not
 * thread-safe.
 *
 * @param <L> what the user keeps with a line
 */
public final class GuessSpace<L> {
  /**
   * Hears of guesses that lose their line.
   *
   * @param <L> what the user keeps with a line
   */
  public interface Evictions<L> {
    /** The guess of a block was given up. */
    void evicted(long block, L line);
  }

  private final LinkedHashMap<Long, Line<L>> lines = new LinkedHashMap<>();

  /**
   * The on-demand cache, by block number; true marks an evicted guess that nobody has asked for.
   */
  private final LinkedHashMap<Long, Boolean> demanded = new LinkedHashMap<>();

  private final int demandBlocks;
  private final int maxSize;
  private final Evictions<L> evictions;
  private int size;
  private long insertions;
  private int requests;
  private boolean neededThisPeriod;

  private record Line<L>(L value, long insertion) {}

  /** Creates a space of {@code size} lines beside a memory of so many requested blocks. */
  public GuessSpace(int size, int maxSize, int demandBlocks, Evictions<L> evictions) {
    this.size = size;
    this.maxSize = maxSize;
    this.demandBlocks = demandBlocks;
    this.evictions = evictions;
  }

  /** The number of lines that it may hold now. */
  public int size() {
    return size;
  }

  /** Whether a line waits for a block. */
  public boolean holds(long block) {
    return lines.containsKey(block);
  }

  /** Handles a request for a block. On a hit, removes and returns its line. */
  public @Nullable L request(long block) {
    Line<L> hit = lines.remove(block);
    if (hit != null) {
      // Lines move towards the end as others arrive; within two of it counts as near.
      neededThisPeriod |= insertions - hit.insertion() >= size - 2;
    } else if (demanded.getOrDefault(block, false)) {
      size = Math.min(maxSize, size + 1);
      neededThisPeriod = true;
    }
    if (++requests >= size + demandBlocks) {
      size = neededThisPeriod ? size : Math.max(1, size - 1);
      requests = 0;
      neededThisPeriod = false;
      evictDownTo(size);
    }
    return hit == null ? null : hit.value();
  }

  /** Whether a technique follows a request for a block with a guess. */
  public boolean guessesAfter(Technique technique, long block, boolean hit) {
    if (technique == Technique.ON_HIT) {
      return hit || !demanded.getOrDefault(block - 1, true);
    }
    return technique == Technique.ALWAYS || !hit;
  }

  /** Remembers that a block was read. */
  public void read(long block) {
    remember(block, false);
  }

  /** Gives a guessed block a line. */
  public void guess(long block, L line) {
    Line<L> replaced = lines.remove(block);
    if (replaced != null) {
      evictions.evicted(block, replaced.value());
    }
    evictDownTo(size - 1);
    lines.put(block, new Line<>(line, ++insertions));
  }

  /** Evicts every line. */
  public void clear() {
    evictDownTo(0);
    demanded.clear();
  }

  private void evictDownTo(int count) {
    while (lines.size() > count) {
      Iterator<Map.Entry<Long, Line<L>>> oldest = lines.entrySet().iterator();
      Map.Entry<Long, Line<L>> entry = oldest.next();
      long block = entry.getKey();
      L line = entry.getValue().value();
      oldest.remove();
      remember(block, true);
      evictions.evicted(block, line);
    }
  }

  private void remember(long block, boolean evictedGuess) {
    demanded.remove(block);
    demanded.put(block, evictedGuess);
    if (demanded.size() > demandBlocks) {
      demanded.remove(demanded.keySet().iterator().next());
    }
  }
}
