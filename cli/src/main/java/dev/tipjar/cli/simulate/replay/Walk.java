package dev.tipjar.cli.simulate.replay;

import dev.tipjar.inference.ppm.Context;
import dev.tipjar.inference.ppm.IntervalGraph;
import dev.tipjar.inference.ppm.Step;
import org.jspecify.annotations.Nullable;

/**
 * The blocks that one file's next requests are predicted to read: by the agent's {@link
 * IntervalGraph}, or where there is none or it is silent, one block after another. It starts again
 * from any request that it did not predict.
 */
final class Walk {
  private static final int MAX_NODES = 384;

  final int file;

  /** The latest block that was prefetched for it. */
  long lastFetched = -1;

  private final @Nullable IntervalGraph graph;
  private final int order;
  private final Context context = new Context();
  private long requestStart = -1;
  private long requestBlocks;
  private @Nullable Step expected;

  // The predicted request that the walk is in, and how far it has come.
  private Context ahead = new Context();
  private long start;
  private long end;
  private long next;
  private long lead;
  private boolean begun;

  Walk(int file, boolean learns, int order) {
    this.file = file;
    this.order = order;
    graph = learns ? new IntervalGraph(MAX_NODES) : null;
  }

  /** Learns from a request. Unless {@code goesOn}, the walk starts again even if it was right. */
  void observe(long first, long blocks, boolean goesOn) {
    Step step = new Step(first - requestStart, blocks);
    boolean right = expected == null ? step.interval() == requestBlocks : step.equals(expected);
    if (graph != null && requestStart >= 0) {
      graph.learn(context, step);
    }
    expected = graph == null ? null : graph.predict(context, order);
    requestStart = first;
    requestBlocks = blocks;
    lead -= blocks;
    if (!right || !goesOn || lead <= 0) {
      ahead = context.copy();
      start = first;
      end = first + blocks;
      next = end;
      lead = 0;
      begun = false;
    }
  }

  /** How many blocks it is ahead of the program. */
  long lead() {
    return lead;
  }

  /** Whether it has passed all of the first request that it predicted. */
  boolean hasFinishedOneRequest() {
    return begun && next == end;
  }

  /** The block that it stands at, which may lie outside the file. */
  long peek() {
    if (next == end) {
      Step known = graph == null ? null : graph.predict(ahead, order);
      Step step = known == null ? new Step(end - start, 1) : known;
      ahead.push(step);
      start += step.interval();
      end = start + step.size();
      next = start;
      begun = true;
    }
    return next;
  }

  void advance() {
    next++;
    lead++;
  }
}
