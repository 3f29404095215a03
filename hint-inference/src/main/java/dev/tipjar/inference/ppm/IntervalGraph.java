package dev.tipjar.inference.ppm;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The IS_PPM graphs of orders 1 to 3 for one stream. Prediction follows the most recently used
 * edge, so a node keeps no other. The least recently used nodes are forgotten, which bounds memory.
 * Not thread-safe.
 */
public final class IntervalGraph {
  private final int maxNodes;
  private final LinkedHashMap<Long, Step> edges = new LinkedHashMap<>(16, 0.75f, true);

  /** Creates an empty graph. A pattern of n steps needs up to 3n nodes. */
  public IntervalGraph(int maxNodes) {
    this.maxNodes = maxNodes;
  }

  /** Records that a step followed a context, and moves the context on. */
  public void learn(Context context, Step step) {
    for (int order = 1; order <= context.steps(); order++) {
      edges.put(context.node(order), step);
      if (edges.size() > maxNodes) {
        edges.remove(edges.keySet().iterator().next());
      }
    }
    context.push(step);
  }

  /** The step that last followed the longest known part of a context, up to an order. */
  public @Nullable Step predict(Context context, int maxOrder) {
    for (int order = Math.min(maxOrder, context.steps()); order >= 1; order--) {
      Step step = edges.get(context.node(order));
      if (step != null) {
        return step;
      }
    }
    return null;
  }

  /** Its edges, the least recently used first, as triples of node, interval and size. */
  public long[] export() {
    long[] triples = new long[3 * edges.size()];
    int at = 0;
    for (Map.Entry<Long, Step> edge : edges.entrySet()) {
      triples[at++] = edge.getKey();
      triples[at++] = edge.getValue().interval();
      triples[at++] = edge.getValue().size();
    }
    return triples;
  }

  /** Fills an empty graph with what {@link #export} returned. */
  public void restore(long[] triples) {
    for (int at = Math.max(0, triples.length - 3 * maxNodes); at < triples.length; at += 3) {
      edges.put(triples[at], new Step(triples[at + 1], triples[at + 2]));
    }
  }

  /** The nodes held. */
  public int nodes() {
    return edges.size();
  }
}
