package dev.tipjar.inference.speculation.overlay;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the shadows, and finds the one that stands for a real object. Unlike an {@code
 * IdentityHashMap} it does not keep that object alive.
 */
final class Handles {
  private static final int INITIAL = 1024;

  /** By handle. The first is null, as the null reference is. */
  @Nullable Shadow[] shadows = new Shadow[INITIAL];

  private int count = 1;

  /** A hash table with linear probing. An entry is an identity hash code above a handle, or 0. */
  private long[] byIdentity = new long[INITIAL];

  private int reals;

  int add(Shadow shadow) {
    if (count == shadows.length) {
      shadows = Arrays.copyOf(shadows, count * 2);
    }
    shadows[count] = shadow;
    return count++;
  }

  /** Returns the handle of a real object, or 0 if it has none yet. */
  int find(Object real) {
    int hash = System.identityHashCode(real);
    int mask = byIdentity.length - 1;
    for (int at = hash & mask; byIdentity[at] != 0; at = (at + 1) & mask) {
      int handle = (int) byIdentity[at];
      Shadow shadow = byIdentity[at] >>> Integer.SIZE == hash ? shadows[handle] : null;
      if (shadow != null && shadow.standsFor(real)) {
        return handle;
      }
    }
    return 0;
  }

  /** Makes a handle the one that {@link #find} gives for a real object. */
  void index(Object real, int handle) {
    if (2 * ++reals > byIdentity.length) {
      long[] old = byIdentity;
      byIdentity = new long[2 * old.length];
      for (long entry : old) {
        if (entry != 0) {
          insert(entry);
        }
      }
    }
    insert(((long) System.identityHashCode(real) << Integer.SIZE) | handle);
  }

  private void insert(long entry) {
    int mask = byIdentity.length - 1;
    int at = (int) (entry >>> Integer.SIZE) & mask;
    while (byIdentity[at] != 0) {
      at = (at + 1) & mask;
    }
    byIdentity[at] = entry;
  }
}
