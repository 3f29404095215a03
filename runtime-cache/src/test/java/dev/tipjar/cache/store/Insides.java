package dev.tipjar.cache.store;

import dev.tipjar.cache.BlockCache;
import dev.tipjar.cache.HintSequence;
import dev.tipjar.cache.hints.Sequence;
import dev.tipjar.cache.memory.Slabs;
import java.util.Set;

/** The private parts of a cache, for the checks that its public face does not allow. */
public final class Insides {
  private Insides() {}

  public static boolean holdsLockOf(BlockCache cache) {
    return Thread.holdsLock(field(cache, "lock"));
  }

  public static Slabs slabsOf(BlockCache cache) {
    return buffersOf(cache).slabs;
  }

  static Buffers buffersOf(BlockCache cache) {
    return (Buffers) field(cache, "buffers");
  }

  public static Set<Block> blocksValuedBy(HintSequence hints) {
    BlockHolder holder = sequenceOf(hints);
    return holder.tracked;
  }

  public static Sequence sequenceOf(HintSequence hints) {
    return (Sequence) field(hints, "sequence");
  }

  private static Object field(Object owner, String name) {
    try {
      var field = owner.getClass().getDeclaredField(name);
      field.setAccessible(true);
      return field.get(owner);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name, e);
    }
  }
}
