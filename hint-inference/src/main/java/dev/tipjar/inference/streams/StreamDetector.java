package dev.tipjar.inference.streams;

import dev.tipjar.cache.BlockCache;
import dev.tipjar.cache.HintSequence;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.HintSource;
import org.jspecify.annotations.Nullable;

/**
 * Finds the sequential streams among the reads of one open file, however they interleave. Each line
 * of the {@link GuessSpace} is one stream with its own hint sequence, so evicting a line releases
 * its blocks. The paper guesses one block; once a stream has shown itself, this guesses as far as
 * the cache wants. The cache's lock guards it.
 */
public final class StreamDetector {
  private static final int FIRST_LINES = 4;
  private static final int MAX_LINES = 256;
  private static final int DEMAND_BLOCKS = 512;

  private final BlockCache cache;
  private final HintSource source;
  private final GuessSpace<Stream> space;
  private @Nullable Stream current;
  private long nextBlock;
  private long requestBlocks;

  private static final class Stream {
    @Nullable HintSequence hints;
    long hintedUpTo;
    boolean proven;

    void withdraw() {
      if (hints != null) {
        hints.withdraw();
      }
      hintedUpTo = 0;
    }
  }

  /** Creates a detector whose hints count for the given source. */
  public StreamDetector(BlockCache cache, HintSource source) {
    this.cache = cache;
    this.source = source;
    space =
        new GuessSpace<>(
            FIRST_LINES,
            MAX_LINES,
            DEMAND_BLOCKS,
            new GuessSpace.Evictions<Stream>() {
              @Override
              public void evicted(long block, Stream stream) {
                stream.withdraw();
              }
            });
  }

  /** Learns from a read, and returns whether it continued a known stream. */
  public boolean observe(long offset, int length, Technique technique) {
    long first = offset / cache.blockBytes();
    long last = (offset + length - 1) / cache.blockBytes();
    current = null;
    // A read may begin inside the one before, or step back into it. Only its new blocks count.
    long awaited = first;
    while (awaited <= last + 1 && !space.holds(awaited)) {
      awaited++;
    }
    if (awaited == last + 1) {
      return true;
    }
    first = awaited <= last ? awaited : first;
    Stream stream = space.request(first);
    boolean hit = stream != null;
    boolean follows = hit;
    for (long block = first; block <= last && !follows; block++) {
      follows = space.guessesAfter(Technique.ON_HIT, block, false);
    }
    space.read(last);
    if (technique == Technique.ON_HIT ? follows : space.guessesAfter(technique, first, hit)) {
      current = stream == null ? new Stream() : stream;
      current.proven = follows && technique != Technique.ON_MISS;
      nextBlock = last + 1;
      requestBlocks = last - first + 1;
      space.guess(nextBlock, current);
    } else if (stream != null) {
      stream.withdraw();
    }
    return hit;
  }

  /** Extends the hints of the stream that the last read advanced. Returns whether there is one. */
  public boolean hint(CachedFile file) {
    Stream stream = current;
    if (stream == null) {
      return false;
    }
    if (stream.hints == null) {
      stream.hints = cache.newSequence(source);
    }
    long from = Math.max(stream.hintedUpTo, nextBlock);
    long blocks = stream.proven ? stream.hints.wantedBlocks(file) : requestBlocks;
    if (blocks > 0) {
      stream.hints.add(file, from * cache.blockBytes(), blocks * cache.blockBytes());
      stream.hintedUpTo = from + blocks;
    }
    return true;
  }

  /** Takes back the hints of that stream, because a better source covers it. */
  public void yieldCurrent() {
    if (current != null && current.hintedUpTo > 0) {
      current.withdraw();
    }
  }

  /** Forgets every stream. */
  public void clear() {
    current = null;
    space.clear();
  }
}
