package dev.tipjar.cache.hints;

import dev.tipjar.cache.event.ReadEvent;
import dev.tipjar.cache.event.ReadListener;
import dev.tipjar.cache.store.Block;
import dev.tipjar.cache.store.Buffers;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.Counters;
import dev.tipjar.cache.store.HintSource;
import dev.tipjar.cache.store.Landing;
import dev.tipjar.cache.store.Outcome;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Brings hints, buffers and hint sources up to date with each read: it credits prefetched blocks,
 * moves cursors, ages the LRU queue and lets the sources learn. The cache's lock guards it.
 */
public final class ReadFollower {
  private final Buffers buffers;
  private final Sequences sequences;
  private final Counters counters;
  private final List<ReadListener> recorders = new ArrayList<>();
  private volatile boolean hasRecorders;

  /** Creates one that no recorder listens to. */
  public ReadFollower(Buffers buffers, Sequences sequences, Counters counters) {
    this.buffers = buffers;
    this.sequences = sequences;
    this.counters = counters;
  }

  /** Adds a listener that hears of the reads of every file. */
  public void addRecorder(ReadListener recorder) {
    recorders.add(recorder);
    hasRecorders = true;
  }

  /** Whether anyone must hear of every read. Needs no lock. */
  public boolean hasRecorders() {
    return hasRecorders;
  }

  /** Follows a read, and returns the source whose hint had fetched its bytes, if any. */
  public @Nullable HintSource follow(ReadEvent read) {
    CachedFile file = read.file();
    long first = read.offset() >> buffers.blockShift;
    long last = (read.end() - 1) >> buffers.blockShift;
    long firstNew = first == file.lastBlock ? first + 1 : first;
    HintSource foreseenBy = null;
    for (long index = first; index <= last; index++) {
      Block block = buffers.table.get(file, index);
      if (block != null && block.source != null) {
        foreseenBy = block.fetchedFor != null ? block.source : foreseenBy;
        markUsed(block, block.source);
      }
    }
    file.recordAtHand(
        read.outcome() == Outcome.HIT
            && foreseenBy == null
            && !read.byKernel()
            && file.landing() == Landing.JVM);

    boolean disclosed = moveCursors(read);
    for (long index = firstNew; index <= last && !disclosed; index++) {
      counters.unhintedRate.record(counters.accesses);
      buffers.recordUnhinted(file, index, buffers.table.get(file, index));
    }
    read.listener().observe(read, disclosed);
    for (int i = 0; i < recorders.size(); i++) {
      recorders.get(i).observe(read, disclosed);
    }
    return foreseenBy;
  }

  /**
   * Keeps hints in step with a read, and returns whether it was disclosed. That is all there is to
   * do for one that passed the cache by.
   */
  public boolean moveCursors(ReadEvent read) {
    CachedFile file = read.file();
    long first = read.offset() >> buffers.blockShift;
    long last = (read.end() - 1) >> buffers.blockShift;
    long newBlocks = last - first + (first == file.lastBlock ? 0 : 1);
    file.lastBlock = last;
    counters.accesses += newBlocks;
    file.pace.record(newBlocks, read.startNanos());
    file.device.pace().record(newBlocks, read.startNanos());
    boolean endsInsideBlock = read.end() < Math.min((last + 1) << buffers.blockShift, file.size());
    return sequences.follow(read, first, last, endsInsideBlock);
  }

  private void markUsed(Block block, HintSource source) {
    source.recordUsed(block.fetchedFor == null);
    if (block.fetchedFor instanceof Sequence sequence) {
      // Moving the cursor takes this back, unless the read was out of order.
      sequence.slack++;
      sequences.markChanged(sequence);
    }
    block.source = null;
    block.clearFetchedFor();
  }
}
