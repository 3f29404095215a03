package dev.tipjar.inference.ppm;

import dev.tipjar.cache.HintSequence;
import dev.tipjar.cache.store.CachedFile;
import org.jspecify.annotations.Nullable;

/**
 * Aggressive IS_PPM for the reads that one thread makes of one file: it walks the graph as far as
 * the cache wants hints, and starts again from any misprediction.
 *
 * <p>It departs from the paper twice. It counts bytes, not blocks, so a stride need not be a
 * multiple of the block size. And a request is a whole <i>run</i> of touching reads, so a record
 * looks the same however many calls parse it. A run's size is known only when the program jumps, so
 * each step holds a jump and the size of the run before it. The cache's lock guards it.
 */
public final class PpmPredictor {
  private static final int MAX_NODES = 384;
  private static final int MAX_STEPS_AHEAD = 8192;
  private static final int CONFIDENT = 2;
  private static final int MAX_CONFIDENCE = 8;
  private static final int PROVEN_JUMPS = 4;

  private final HintSequence hints;
  private final int blockBytes;
  private final IntervalGraph graph = new IntervalGraph(MAX_NODES);
  private final Context context = new Context();
  private long runStart = -1;
  private long runEnd;
  private @Nullable Step expected;
  private int confidence;
  private long jumps;
  private long rightJumps;

  /** The walk: where its next run starts, and how many runs it is ahead of the program. */
  private @Nullable Context walk;

  private long walkStart;
  private int stepsAhead;

  /** The block that one-block-ahead named, or would have, and its recent record. */
  private long nextBlock = -1;

  private int nextBlockTrust = 1;
  private boolean nextBlockHinted;

  /** Creates a predictor that speaks through the given sequence. */
  public PpmPredictor(HintSequence hints, int blockBytes) {
    this.hints = hints;
    this.blockBytes = blockBytes;
  }

  /** Starts from a graph that was right in an earlier run, and trusts it until it errs. */
  public void restore(long[] edges) {
    graph.restore(edges);
    confidence = CONFIDENT;
  }

  /** Its graph, if that is worth keeping; see {@link IntervalGraph#export}. */
  public long @Nullable [] provenEdges() {
    return rightJumps >= PROVEN_JUMPS && 2 * rightJumps > jumps ? graph.export() : null;
  }

  /** Learns from a read, and returns whether the graph had predicted it. */
  public boolean observe(long offset, int length, int order) {
    judgeNextBlock(offset, length);
    Step predicted = expected;
    boolean right;
    if (continuesRun(offset)) {
      runEnd = Math.max(runEnd, offset + length);
      right = predicted != null && runEnd - runStart <= predicted.size();
    } else {
      if (runStart >= 0) {
        graph.learn(context, new Step(offset - runStart, runEnd - runStart));
      }
      right = predicted != null && predicted.interval() == offset - runStart;
      runStart = offset;
      runEnd = offset + length;
      expected = graph.predict(context, order);
      stepsAhead--;
      jumps++;
      rightJumps += right ? 1 : 0;
    }
    // No graph can predict the first two runs, so they do not count against a restored one.
    if (predicted != null || jumps > 2) {
      confidence = right ? Math.min(MAX_CONFIDENCE, confidence + 1) : confidence / 2;
    }
    if (!right && walk != null) {
      withdraw();
    }
    return right;
  }

  /** Whether the graph has been right often enough lately to be worth following. */
  public boolean isConfident() {
    return expected != null && confidence >= CONFIDENT;
  }

  /** Extends the walk, or starts one at the current run. */
  public void hint(CachedFile file, int order) {
    Context ahead = walk;
    if (ahead == null || stepsAhead < 0) {
      withdraw();
      ahead = context.copy();
      walk = ahead;
      walkStart = runStart;
      stepsAhead = 0;
    }
    long wanted = hints.wantedBlocks(file);
    while (wanted > 0 && stepsAhead < MAX_STEPS_AHEAD) {
      Step step = graph.predict(ahead, order);
      if (step == null || walkStart < 0 || walkStart >= file.size()) {
        return;
      }
      long from = stepsAhead == 0 ? runEnd : walkStart;
      hints.add(file, from, walkStart + step.size() - from);
      wanted -= 1 + step.size() / blockBytes;
      walkStart += step.interval();
      ahead.push(step);
      stepsAhead++;
    }
  }

  /** The fallback for when nothing is known: the block after the last read, while that pays. */
  public void hintNextBlock(CachedFile file) {
    if (walk != null) {
      withdraw();
    }
    if (nextBlockTrust > 0 && !nextBlockHinted) {
      hints.add(file, nextBlock * blockBytes, blockBytes);
      nextBlockHinted = true;
    }
  }

  /** Takes back its hints. What it has learned stays. */
  public void withdraw() {
    if (walk != null || nextBlockHinted) {
      hints.withdraw();
    }
    walk = null;
    nextBlockHinted = false;
  }

  /** A gap that skips no block is no jump, nor is going back within the run's first block. */
  private boolean continuesRun(long offset) {
    return runStart >= 0
        && (offset / blockBytes == runStart / blockBytes
            || (offset > runStart
                && offset < runEnd + blockBytes
                && offset >= runEnd - blockBytes));
  }

  private void judgeNextBlock(long offset, int length) {
    long after = (offset + length - 1) / blockBytes + 1;
    if (after == nextBlock) {
      return;
    }
    if (nextBlock >= 0) {
      boolean reached = offset / blockBytes <= nextBlock && nextBlock < after;
      nextBlockTrust = Math.max(-2, Math.min(2, nextBlockTrust + (reached ? 1 : -1)));
    }
    if (nextBlockHinted) {
      withdraw();
    }
    nextBlock = after;
  }
}
