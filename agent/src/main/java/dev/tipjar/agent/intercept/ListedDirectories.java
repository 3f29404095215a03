package dev.tipjar.agent.intercept;

import java.util.BitSet;

/**
 * The directories that the application has listed, as a Bloom filter, so a tree of any size fits.
 * When it fills up it starts again and keeps the previous generation.
 */
public final class ListedDirectories {
  private static final int BITS = 1 << 20;
  private static final int PER_GENERATION = BITS / 16;

  private BitSet current = new BitSet();
  private BitSet previous = new BitSet();
  private int added;

  /** Whether a directory was listed. About one answer in fifty may be a wrong yes. */
  public synchronized boolean contains(String directory) {
    int first = bit(directory, 1);
    int second = bit(directory, 2);
    return (current.get(first) && current.get(second))
        || (previous.get(first) && previous.get(second));
  }

  synchronized void add(String directory) {
    if (++added % PER_GENERATION == 0) {
      previous = current;
      current = new BitSet();
    }
    current.set(bit(directory, 1));
    current.set(bit(directory, 2));
  }

  private static int bit(String directory, int which) {
    return (int) ((directory.hashCode() * 0x9E3779B97F4A7C15L) >>> (64 - 20 * which)) & (BITS - 1);
  }
}
