package dev.tipjar.cli.simulate.replay;

import dev.tipjar.inference.streams.GuessSpace;
import dev.tipjar.inference.streams.Technique;

/**
 * The techniques of Varki et al. with their online sizing, as the agent's {@link GuessSpace} has
 * them. A guess is safe from replacement while it has a line, and lines take up to half of the
 * cache. One that loses its line joins the blocks that were read.
 */
final class Sequential extends Strategy {
  private final Technique technique;
  private final GuessSpace<Boolean> space;

  Sequential(World world, Technique technique) {
    super(world);
    this.technique = technique;
    space = new GuessSpace<>(1, Math.max(1, setup.blocks() / 2), setup.blocks(), this::evicted);
  }

  @Override
  void requested(int position) {
    long block = blockAt(position);
    boolean hit = space.request(block) != null;
    if (hit) {
      cache.unpin(block);
    }
    long next = block + 1;
    boolean guesses =
        space.guessesAfter(technique, block, hit) && trace.isIn(trace.fileOf(block), next);
    space.read(block);
    if (guesses && (cache.holds(next) || cache.fetch(next, true))) {
      cache.pin(next);
      space.guess(next, true);
    }
  }

  @Override
  int guessLines() {
    return space.size();
  }

  private void evicted(long block, Boolean unusedLine) {
    cache.unpin(block);
    cache.touch(block);
  }
}
