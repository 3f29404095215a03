package dev.tipjar.cache.memory;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Numbered off-heap slots of one size, carved from slabs that are allocated as they are needed. The
 * lowest free slot is always taken, so a smaller limit empties whole slabs. Not thread-safe.
 */
public final class Slabs {
  /** What {@link #take} returns when it has nothing. */
  public static final int NONE = -1;

  private static final int SLAB_BYTES = 1 << 20;

  private final int slotBytes;
  private final int slotsPerSlab;
  private final BitSet taken = new BitSet();
  private long[] slabs = new long[16];
  private int limit;
  private int lowestFree;

  /** Creates at most {@code limit} slots, and allocates none of them yet. */
  public Slabs(int slotBytes, int limit) {
    this.slotBytes = slotBytes;
    this.slotsPerSlab = Math.max(1, Math.min(limit, SLAB_BYTES / slotBytes));
    this.limit = limit;
  }

  /** Takes a slot, or returns {@link #NONE} at the limit or when the system is out of memory. */
  public int take() {
    int slot = taken.nextClearBit(lowestFree);
    if (slot >= limit) {
      return NONE;
    }
    int slab = slot / slotsPerSlab;
    if (slab >= slabs.length) {
      slabs = Arrays.copyOf(slabs, slab * 2);
    }
    if (slabs[slab] == 0) {
      slabs[slab] = Memory.allocate((long) slotsPerSlab * slotBytes);
      if (slabs[slab] == 0) {
        return NONE;
      }
    }
    taken.set(slot);
    lowestFree = slot + 1;
    return slot;
  }

  /** The address of a slot that is taken. */
  public long address(int slot) {
    return slabs[slot / slotsPerSlab] + (long) (slot % slotsPerSlab) * slotBytes;
  }

  /** Gives a slot back. Nobody may touch its memory afterwards. */
  public void release(int slot) {
    taken.clear(slot);
    lowestFree = Math.min(lowestFree, slot);
    freeIfSurplus(slot / slotsPerSlab);
  }

  /** Changes the limit. Slabs above it go back to the system once their slots are released. */
  public void setLimit(int slots) {
    limit = slots;
    for (int slab = 0; slab < slabs.length; slab++) {
      freeIfSurplus(slab);
    }
  }

  /** The number of slots that are taken. */
  public int takenSlots() {
    return taken.cardinality();
  }

  /** The memory held from the system. */
  public long allocatedBytes() {
    long bytes = 0;
    for (long address : slabs) {
      bytes += address == 0 ? 0 : (long) slotsPerSlab * slotBytes;
    }
    return bytes;
  }

  private void freeIfSurplus(int slab) {
    long first = (long) slab * slotsPerSlab;
    if (first < limit || slabs[slab] == 0) {
      return;
    }
    int nextTaken = taken.nextSetBit((int) first);
    if (nextTaken < 0 || nextTaken >= first + slotsPerSlab) {
      Memory.free(slabs[slab]);
      slabs[slab] = 0;
    }
  }
}
