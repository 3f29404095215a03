package dev.tipjar.cluster.grid;

import org.infinispan.commons.marshall.WrappedBytes;
import org.infinispan.distribution.ch.KeyPartitioner;

/**
 * Takes a key's segment from its first byte. An agent can then choose a segment whose owner has a
 * disk to spare, while Infinispan alone decides who owns it, and moves it when that changes.
 */
public final class SegmentPartitioner implements KeyPartitioner {
  @Override
  public int getSegment(Object key) {
    return Byte.toUnsignedInt(
        key instanceof WrappedBytes wrapped ? wrapped.getByte(0) : ((byte[]) key)[0]);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof SegmentPartitioner;
  }

  @Override
  public int hashCode() {
    return 1;
  }
}
