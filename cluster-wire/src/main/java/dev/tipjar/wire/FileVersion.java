package dev.tipjar.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;

/**
 * One version of one file, as one machine sees it.
 *
 * <p>Two equal values are the same stored file, unchanged, whichever mount shows it: no call sets a
 * ctime, and every change moves it. That fails where ctime comes in whole seconds, as on images and
 * object stores, which also make up inode numbers. Such a version carries a salt that is private to
 * its process, so it equals no other and must be proved by its content.
 *
 * @param path relative to the export
 */
public record FileVersion(
    String export,
    String path,
    long size,
    long inode,
    long mtimeNanos,
    long ctimeNanos,
    long salt) {

  /** Describes a file, using the process's salt, which must not be 0, only if it has to. */
  public static FileVersion of(
      String export, String path, long size, long inode, long mtime, long ctime, long salt) {
    boolean telling = ctime % 1_000_000_000 != 0;
    return new FileVersion(export, path, size, inode, mtime, ctime, telling ? 0 : salt);
  }

  /** The name under which the cluster keeps its pages. */
  public Digest id() {
    MessageDigest hash = Digest.start();
    ByteBuffer numbers = ByteBuffer.allocate(6 * Long.BYTES).putLong(export.length());
    numbers.putLong(size).putLong(inode).putLong(mtimeNanos).putLong(ctimeNanos).putLong(salt);
    hash.update(numbers.array());
    hash.update((export + path).getBytes(UTF_8));
    return Digest.finish(hash);
  }
}
