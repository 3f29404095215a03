package dev.tipjar.cli.simulate.replay;

import dev.tipjar.cli.simulate.input.References;

/** What a policy does during a replay. This one only fetches on demand and replaces by age. */
class Strategy {
  final References trace;
  final Setup setup;
  final VirtualCache cache;
  final DiskArray disks;

  Strategy(World world) {
    trace = world.trace();
    setup = world.setup();
    cache = world.cache();
    disks = world.disks();
  }

  /** The number by which the cache knows a reference's block. */
  long blockAt(int position) {
    return trace.keyAt(position);
  }

  /** The number by which the cache knows the block that follows that one in its file. */
  long blockAfter(int position) {
    return trace.keyAt(position) + 1;
  }

  /** The key of a block that the cache knows by a number. */
  long keyOf(long block) {
    return block;
  }

  /** The program has come to a reference, whose block is here or on its way. */
  void requested(int position) {}

  /** An opportunity to prefetch, with the program at a reference. */
  void prefetch(int cursor) {}

  /** Whether reading a block makes it the most recently used. */
  boolean renewsOnRead() {
    return true;
  }

  /** See {@link Result#guessLines}. */
  int guessLines() {
    return 0;
  }
}
