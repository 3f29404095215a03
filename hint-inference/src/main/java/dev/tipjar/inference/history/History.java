package dev.tipjar.inference.history;

import dev.tipjar.cache.BlockCache;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.HintSource;
import dev.tipjar.inference.ppm.Context;
import dev.tipjar.inference.streams.Technique;
import java.util.LinkedHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The sources that learn from reads, their settings, and the bound on their memory: only so many
 * predictors are kept, and the one idle for longest is forgotten.
 */
public final class History {
  /** The name of the stream detector's source. */
  public static final String STREAMS = BlockCache.STREAMS;

  /** The name of IS_PPM's source. */
  public static final String IS_PPM = "is-ppm";

  final BlockCache cache;
  final HintSource streams;
  final HintSource ppm;
  private final int maxLearners;

  /** From the least recently used. The cache's lock guards it. */
  private final LinkedHashMap<Learner, Learner> learners = new LinkedHashMap<>(16, 0.75f, true);

  volatile int order = Context.MAX_ORDER;
  volatile Technique technique = Technique.ON_HIT;

  volatile @Nullable Memory memory;

  /** Keeps graphs beyond the life of an open file. Called with the cache's lock held. */
  public interface Memory {
    /** The graph that was kept for a file, if any. */
    long @Nullable [] recall(CachedFile file);

    /** Keeps a graph that predicted the reads of a file. */
    void keep(CachedFile file, long[] edges);
  }

  /** Something that holds up to about 50 KiB of what it has learned. */
  interface Learner {
    void forget();

    /** Gives the memory what is worth keeping. */
    default void save() {}
  }

  /** Adds both sources to a cache. */
  public History(BlockCache cache, int maxLearners) {
    this.cache = cache;
    this.maxLearners = maxLearners;
    streams = cache.source(STREAMS, HintSource.Kind.GUESSED);
    ppm = cache.source(IS_PPM, HintSource.Kind.GUESSED);
  }

  /** Starts learning about one open file. */
  public ReadHistory open() {
    return new ReadHistory(this);
  }

  /** Sets the highest order of IS_PPM's graphs. */
  public void setOrder(int order) {
    if (order < 1 || order > Context.MAX_ORDER) {
      throw new IllegalArgumentException("the order must be 1, 2 or 3, not " + order);
    }
    this.order = order;
  }

  /** Sets when the stream detector guesses. */
  public void setTechnique(Technique technique) {
    this.technique = technique;
  }

  /** Sets where graphs come from and go to. */
  public void setMemory(Memory memory) {
    this.memory = memory;
  }

  /**
   * Gives the memory the graphs of the files still open. Call it {@linkplain
   * BlockCache#betweenReads between reads}.
   */
  public void saveGraphs() {
    for (Learner learner : learners.keySet()) {
      learner.save();
    }
  }

  /** How many predictors are held. */
  int learners() {
    return learners.size();
  }

  void touch(Learner learner) {
    if (learners.put(learner, learner) == null && learners.size() > maxLearners) {
      drop(learners.keySet().iterator().next());
    }
  }

  void drop(Learner learner) {
    learners.remove(learner);
    learner.save();
    learner.forget();
  }
}
