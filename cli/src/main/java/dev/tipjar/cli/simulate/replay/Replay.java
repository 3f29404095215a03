package dev.tipjar.cli.simulate.replay;

import dev.tipjar.cli.simulate.input.References;

/**
 * The model of Cao et al. (section 3.1), with more disks. A reference takes one unit of time,
 * during which its block cannot be replaced, and first waits for that block if need be. A fetch
 * takes its buffer when it is submitted. The strategy may prefetch before each reference and
 * whenever a fetch ends.
 */
public final class Replay {
  private final References trace;
  private final Setup setup;
  private final DiskArray disks;
  private final VirtualCache cache;
  private final Strategy strategy;
  private long hits;
  private long misses;

  private Replay(References trace, Setup setup) {
    this.trace = trace;
    this.setup = setup;
    disks = new DiskArray(setup.disks(), setup.fetchTime());
    cache = new VirtualCache(setup.blocks(), disks);
    strategy = setup.policy().create(new World(trace, setup, cache, disks));
    if (setup.disks() > 1) {
      disks.setLayout(this::diskOf);
    }
  }

  /** Replays a whole trace. */
  public static Result run(References trace, Setup setup) {
    return new Replay(trace, setup).run();
  }

  private Result run() {
    preload();
    for (int position = 0; position < trace.length(); position++) {
      reference(position);
    }
    return new Result(
        setup,
        hits,
        trace.length() - hits - misses,
        misses,
        cache.fetches(),
        cache.prefetches() - cache.usedPrefetches(),
        disks.now(),
        strategy.guessLines());
  }

  private void preload() {
    int left = Math.min(setup.preload(), setup.blocks());
    for (int position = 0; left > 0 && position < trace.length(); position++) {
      if (!cache.holds(strategy.blockAt(position))) {
        cache.preload(strategy.blockAt(position));
        left--;
      }
    }
  }

  private void reference(int position) {
    long block = strategy.blockAt(position);
    boolean hit = cache.isReady(block);
    if (hit) {
      hits++;
    } else if (!cache.holds(block)) {
      misses++;
      while (!cache.fetch(block, false)) {
        disks.awaitArrival();
      }
    }
    cache.pin(block);
    strategy.requested(position);
    strategy.prefetch(position);
    while (!hit && !cache.isReady(block)) {
      disks.awaitArrival();
      strategy.prefetch(position);
    }
    cache.unpin(block);
    cache.read(block, disks.now(), hit, strategy.renewsOnRead());
    disks.tick();
  }

  /** Each file starts on the next disk, and goes round them a block at a time. */
  private int diskOf(long block) {
    long key = strategy.keyOf(block);
    return (int) ((trace.fileOf(key) + trace.blockOf(key)) % setup.disks());
  }
}
