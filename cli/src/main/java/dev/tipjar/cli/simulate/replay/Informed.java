package dev.tipjar.cli.simulate.replay;

import dev.tipjar.cache.plan.PolicyKind;

/** Discloses the whole trace, and leaves the decisions to one of the cache's own policies. */
final class Informed extends Strategy {
  private final boolean prefetches;

  private Informed(World world, PolicyKind kind, boolean prefetches) {
    super(world);
    this.prefetches = prefetches;
    cache.disclose(trace.ids(), trace.distinct(), kind);
  }

  /** Belady's MIN is what remains of the aggressive strategy when it never prefetches. */
  static Informed onDemand(World world) {
    return new Informed(world, PolicyKind.AGGRESSIVE, false);
  }

  static Informed prefetching(World world, PolicyKind kind) {
    return new Informed(world, kind, true);
  }

  @Override
  long blockAt(int position) {
    return trace.ids()[position];
  }

  /** A block that is never referenced has no id, and is numbered after all that have one. */
  @Override
  long blockAfter(int position) {
    int id = trace.ids()[position];
    boolean referenced = id + 1 < trace.distinct() && trace.keyOf(id + 1) == trace.keyOf(id) + 1;
    return referenced ? id + 1L : (long) trace.distinct() + id;
  }

  @Override
  long keyOf(long block) {
    return block < trace.distinct()
        ? trace.keyOf((int) block)
        : trace.keyOf((int) (block - trace.distinct())) + 1;
  }

  @Override
  void prefetch(int cursor) {
    if (prefetches) {
      cache.plan();
    }
  }
}
