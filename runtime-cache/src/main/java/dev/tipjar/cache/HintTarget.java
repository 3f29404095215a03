package dev.tipjar.cache;

import org.jspecify.annotations.Nullable;

/** A file as one sequence refers to it. One that was hinted by name may not be found yet. */
final class HintTarget {
  final HintSequence sequence;
  final @Nullable String name;
  final int hash;

  /** Null until a name is resolved, and after it if there is no such file. */
  @Nullable CachedFile file;

  boolean resolving;
  boolean missing;

  /** Whether it was looked up ahead of the application, which has not reached it yet. */
  boolean ahead;

  /** The next target, of another sequence, with the same name. */
  @Nullable HintTarget nextOfName;

  /** How many ranges in the sequence refer to it. */
  int ranges;

  /** A bit for each size class that its ranges have had; see {@link HintList}. */
  int levels;

  long lowestBlock = Long.MAX_VALUE;
  long highestBlock = -1;

  HintTarget(HintSequence sequence, @Nullable String name, int hash) {
    this.sequence = sequence;
    this.name = name;
    this.hash = hash;
  }

  /** Whether its size is known, so that its ranges can be given positions. */
  boolean isSettled() {
    return file != null || missing;
  }

  boolean mayCover(long firstBlock, long lastBlock) {
    return lastBlock >= lowestBlock && firstBlock <= highestBlock;
  }
}
