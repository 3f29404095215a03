package dev.tipjar.inference.ppm;

/** The latest steps of a stream, which name one node of the graph for each order. */
public final class Context {
  /** The highest order of a graph. */
  public static final int MAX_ORDER = 3;

  /** Element i is a 64-bit digest of the last i + 1 steps. A collision costs one wrong hint. */
  private final long[] nodes = new long[MAX_ORDER];

  private int steps;

  /** Moves on by a step. */
  public void push(Step step) {
    long digest = mix(mix(step.interval()) + step.size());
    for (int i = MAX_ORDER - 1; i > 0; i--) {
      nodes[i] = mix(nodes[i - 1]) + digest;
    }
    nodes[0] = digest;
    steps = Math.min(MAX_ORDER, steps + 1);
  }

  /** A context that can walk ahead without moving this one. */
  public Context copy() {
    Context copy = new Context();
    System.arraycopy(nodes, 0, copy.nodes, 0, MAX_ORDER);
    copy.steps = steps;
    return copy;
  }

  int steps() {
    return steps;
  }

  long node(int order) {
    return nodes[order - 1];
  }

  private static long mix(long value) {
    long mixed = (value + 1) * 0x9E3779B97F4A7C15L;
    return (mixed ^ (mixed >>> 29)) * 0xBF58476D1CE4E5B9L;
  }
}
