package dev.tipjar.cache.store;

/** What a read found when it began. */
public enum Outcome {
  /** Every block was there. */
  HIT,
  /** Every block was there or on its way. */
  LATE,
  /** Nobody had asked for at least one block. */
  MISS
}
