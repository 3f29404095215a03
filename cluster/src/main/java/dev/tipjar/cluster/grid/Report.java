package dev.tipjar.cluster.grid;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tipjar.wire.Endpoint;
import dev.tipjar.wire.Message.Member;
import java.nio.ByteBuffer;

/**
 * What a node says of itself at the start of an epoch.
 *
 * @param idle the share of its CPUs that others leave it, or 0 if it is busy
 * @param cheapPages its buffers that are free or of little value
 */
record Report(Endpoint endpoint, double idle, long cheapPages, long capacityPages) {
  /** What it has to give. A node with no cheap buffers still has a disk. */
  double offer() {
    return idle * (cheapPages + 1);
  }

  /** PGMS's w_i (section 3.3), scaled to the best offer. Only a busy node gets 0. */
  int weight(double bestOffer) {
    return idle == 0 ? 0 : (int) Math.ceil(Member.FULL_WEIGHT * Math.min(1, offer() / bestOffer));
  }

  byte[] encode() {
    byte[] address = endpoint.toString().getBytes(UTF_8);
    ByteBuffer out = ByteBuffer.allocate(3 * Long.BYTES + address.length);
    return out.putDouble(idle).putLong(cheapPages).putLong(capacityPages).put(address).array();
  }

  static Report decode(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    double idle = in.getDouble();
    long cheapPages = in.getLong();
    long capacityPages = in.getLong();
    Endpoint endpoint = Endpoint.parse(UTF_8.decode(in).toString());
    return new Report(endpoint, idle, cheapPages, capacityPages);
  }
}
