package dev.tipjar.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;

/**
 * One version of one file, as one machine sees it.
 *
 * <p>Attributes say which stored file this is, but not which bytes a machine got from it: its
 * kernel may still hold older pages. So a version has two names. What an agent read goes under
 * {@link #id}, and only what a node read and checked goes under {@link #sharedId}.
 *
 * @param path relative to the export
 * @param salt an odd number that an agent draws each time it takes up a file, so that nothing it
 *     read before comes back; or 0, in a node's own versions and from agents that never share
 */
public record FileVersion(
    String export,
    String path,
    long size,
    long inode,
    long mtimeNanos,
    long ctimeNanos,
    long salt) {

  /** No agent draws an even salt, so none uploads under a shared name, whatever the node. */
  private static final long SHARED_SALT = 2;

  /**
   * Whether two machines see one stored file, unchanged: no call sets a ctime, and every change
   * moves it. That fails where ctime comes in whole seconds, as on images and object stores, which
   * also make up inode numbers.
   */
  public boolean isSameStoredFile(FileVersion other) {
    return ctimeNanos % 1_000_000_000 != 0 && withSalt(other.salt).equals(other);
  }

  /** The name of the pages that any agent with this version may be given. */
  public Digest sharedId() {
    return withSalt(SHARED_SALT).id();
  }

  private FileVersion withSalt(long other) {
    return new FileVersion(export, path, size, inode, mtimeNanos, ctimeNanos, other);
  }

  /** The name of the pages that are for the agent with this salt alone. */
  public Digest id() {
    MessageDigest hash = Digest.start();
    ByteBuffer numbers = ByteBuffer.allocate(6 * Long.BYTES).putLong(export.length());
    numbers.putLong(size).putLong(inode).putLong(mtimeNanos).putLong(ctimeNanos).putLong(salt);
    hash.update(numbers.array());
    hash.update((export + path).getBytes(UTF_8));
    return Digest.finish(hash);
  }
}
