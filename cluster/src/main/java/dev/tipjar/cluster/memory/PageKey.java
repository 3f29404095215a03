package dev.tipjar.cluster.memory;

import dev.tipjar.wire.Digest;
import java.nio.ByteBuffer;

/** The name of one page in global memory. Encoded, it starts with its segment. */
record PageKey(int segment, Digest id, long page) {
  byte[] encode() {
    ByteBuffer out = ByteBuffer.allocate(1 + Digest.BYTES + Long.BYTES).put((byte) segment);
    return id.writeTo(out).putLong(page).array();
  }

  static PageKey decode(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    return new PageKey(Byte.toUnsignedInt(in.get()), Digest.read(in), in.getLong());
  }
}
