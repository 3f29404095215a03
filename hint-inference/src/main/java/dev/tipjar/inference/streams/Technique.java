package dev.tipjar.inference.streams;

/** When a request makes the block after it a guess (section 3 of the paper). */
public enum Technique {
  /** After every request. */
  ALWAYS,
  /** After a request that was not guessed. */
  ON_MISS,
  /** After a request that was guessed, or whose predecessor was recently read. */
  ON_HIT
}
