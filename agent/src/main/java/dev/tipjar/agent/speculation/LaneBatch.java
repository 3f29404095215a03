package dev.tipjar.agent.speculation;

import dev.tipjar.cache.BlockCache;
import dev.tipjar.cache.HintSequence;
import dev.tipjar.cache.store.HintSource;
import dev.tipjar.inference.speculation.host.HintBatch;
import dev.tipjar.inference.speculation.host.HostFile;
import java.util.ArrayDeque;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Sorts hints into sequences for the cache. Speculation finds the first read of many iterations
 * before the second of any, while a sequence must be in the order of reading. So each hint joins a
 * <i>lane</i> whose hints are all for earlier iterations, and there comes to be about one lane for
 * each level of a search.
 */
final class LaneBatch implements HintBatch, Batches.Batch {
  private static final int MAX_LANES = 48;

  private static final class Lane {
    final HintSequence sequence;
    int iteration;

    Lane(HintSequence sequence) {
      this.sequence = sequence;
    }
  }

  /** A hint of the first lane, and how many blocks that lane had up to and including it. */
  private record Mark(int iteration, long endBlocks) {}

  private final BlockCache cache;
  private final HintSource source;
  private final List<Lane> lanes = new CopyOnWriteArrayList<>();
  private long hintedBlocks;

  // The first lane takes the first hint of each iteration, so it shows how far the application is.
  private final ArrayDeque<Mark> unreadMarks = new ArrayDeque<>();
  private long firstLaneBlocks;
  private int iterationBeingRead = -1;

  LaneBatch(BlockCache cache, HintSource source) {
    this.cache = cache;
    this.source = source;
  }

  @Override
  public void add(HostFile file, long offset, int length, int iteration) {
    Lane lane = laneFor(iteration);
    lane.iteration = iteration;
    lane.sequence.add(((EngineFile) file).version(), offset, length);
    long blocks = (offset + length - 1) / cache.blockBytes() - offset / cache.blockBytes() + 1;
    hintedBlocks += blocks;
    if (lanes.indexOf(lane) == 0) {
      firstLaneBlocks += blocks;
      unreadMarks.add(new Mark(iteration, firstLaneBlocks));
    }
  }

  @Override
  public int iterationBeingRead() {
    if (!unreadMarks.isEmpty()) {
      cache.applyReads();
      long readBlocks = firstLaneBlocks - lanes.get(0).sequence.unreadBlocks();
      while (!unreadMarks.isEmpty() && unreadMarks.getFirst().endBlocks() <= readBlocks) {
        iterationBeingRead = unreadMarks.removeFirst().iteration();
      }
    }
    return iterationBeingRead;
  }

  private Lane laneFor(int iteration) {
    Lane closest = null;
    for (Lane lane : lanes) {
      if (lane.iteration <= iteration && (closest == null || lane.iteration > closest.iteration)) {
        closest = lane;
      }
    }
    if (closest == null && lanes.size() < MAX_LANES) {
      lanes.add(new Lane(cache.newSequence(source)));
    }
    return closest == null ? lanes.get(lanes.size() - 1) : closest;
  }

  @Override
  public void expedite() {
    for (Lane lane : lanes) {
      lane.sequence.expedite();
    }
  }

  /** A block that was read only in part stays at the head of its sequence. */
  @Override
  public long residueBlocks() {
    return lanes.size();
  }

  @Override
  public double usedShare() {
    long lost = Math.max(0, unreadBlocks() - residueBlocks());
    for (Lane lane : lanes) {
      lost += lane.sequence.wastedBlocks();
    }
    return Math.max(0, 1 - (double) lost / Math.max(1, hintedBlocks));
  }

  @Override
  public long unreadBlocks() {
    cache.applyReads();
    long unread = 0;
    for (Lane lane : lanes) {
      unread += lane.sequence.unreadBlocks();
    }
    return unread;
  }

  @Override
  public boolean isEmpty() {
    return lanes.isEmpty();
  }

  @Override
  public void withdraw() {
    for (Lane lane : lanes) {
      lane.sequence.withdraw();
    }
  }
}
