package dev.tipjar.cache.hints;

import dev.tipjar.cache.store.BlockHolder;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.Claim;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A file as one sequence refers to it. One that was hinted by name may not be found yet. */
public final class HintTarget implements Claim {
  public final Sequence sequence;

  /** The path, if it was hinted by name. */
  public final @Nullable String name;

  final int hash;

  /** Null until a name is resolved, and after it if there is no such file. */
  public @Nullable CachedFile file;

  /** Whether its name is being looked up. */
  public boolean resolving;

  /** Whether the look-up found no file that may be read. */
  public boolean missing;

  /** Whether it was looked up ahead of the application, which has not reached it yet. */
  public boolean ahead;

  /** The next target, of another sequence, with the same name. */
  @Nullable HintTarget nextOfName;

  /** How many ranges in the sequence refer to it. */
  public int ranges;

  /** A bit for each size class that its ranges have had; see {@link HintList}. */
  int levels;

  /** With {@link #highestBlock}, the bounds of all its ranges so far. */
  public long lowestBlock = Long.MAX_VALUE;

  public long highestBlock = -1;

  public HintTarget(Sequence sequence, @Nullable String name, int hash) {
    this.sequence = sequence;
    this.name = name;
    this.hash = hash;
  }

  /** Whether its size is known, so that its ranges can be given positions. */
  public boolean isSettled() {
    return file != null || missing;
  }

  boolean mayCover(long firstBlock, long lastBlock) {
    return lastBlock >= lowestBlock && firstBlock <= highestBlock;
  }

  /** The targets that refer to a file. No other kind of claim is made. */
  @SuppressWarnings("unchecked")
  public static List<HintTarget> in(CachedFile file) {
    return (List<HintTarget>) (List<?>) file.claims;
  }

  @Override
  public BlockHolder holder() {
    return sequence;
  }

  @Override
  public long nextUse(long block) {
    return sequence.nextUse(this, block);
  }

  @Override
  public void lost(long position) {
    if (file != null && file.tier != null) {
      sequence.pulled = Math.min(sequence.pulled, position);
    } else {
      sequence.scan = Math.min(sequence.scan, position);
    }
  }
}
