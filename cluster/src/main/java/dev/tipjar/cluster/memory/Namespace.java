package dev.tipjar.cluster.memory;

import dev.tipjar.wire.Digest;
import java.security.SecureRandom;

/**
 * Keeps apart what different agents call by one name. All that an agent sends goes into the
 * namespace of its connection, which no other request can reach. Only a node's own checked reads go
 * into {@link #SHARED}.
 */
public record Namespace(long tag) {
  /** The same on every node. */
  public static final Namespace SHARED = new Namespace(0x7469_706A_6172_0000L);

  private static final SecureRandom RANDOM = new SecureRandom();

  /** One that no other connection to any node has. Its tag is odd, and the shared one's even. */
  public static Namespace forConnection() {
    return new Namespace(RANDOM.nextLong() | 1);
  }

  /** The name under which nodes store what an agent calls by this id. */
  public Digest nameOf(Digest id) {
    return new Digest(tag, id.first(), id.second(), id.third());
  }

  boolean contains(Digest name) {
    return name.first() == tag;
  }
}
