package dev.tipjar.cache.store;

import java.util.TreeSet;

/** Something that expects to read blocks in a known order, and so puts a value on them. */
public abstract class BlockHolder {
  /** The blocks whose value it declares, by next use. */
  final TreeSet<Block> tracked = new TreeSet<>();

  int unread;

  /** The position of its next read. Positions count block accesses. */
  public long cursor;

  /** The blocks that were fetched for it and are still unread. */
  public final int unreadFetched() {
    return unread;
  }

  /** What its estimates are multiplied by: its share of accesses, and the chance it is right. */
  public abstract double weight();

  /** How many accesses, by anyone, are expected before it reaches a position. */
  public abstract double accessesUntil(long position);

  /** Hears that a block which was fetched for it has been passed over or given up unread. */
  protected abstract void recordWaste();
}
