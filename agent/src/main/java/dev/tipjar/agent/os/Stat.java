package dev.tipjar.agent.os;

/**
 * What stat(2) says of a file.
 *
 * @param key which file it is
 * @param mode its type and permissions
 * @param size its size in bytes
 * @param mtimeNanos when its contents last changed, since 1970
 * @param ctimeNanos when it or its attributes last changed, since 1970
 */
public record Stat(FileKey key, int mode, long size, long mtimeNanos, long ctimeNanos) {
  private static final int TYPE_MASK = 0xF000;

  /** Whether it is a regular file. */
  public boolean isRegular() {
    return (mode & TYPE_MASK) == 0x8000;
  }

  /** Whether it is a directory. */
  public boolean isDirectory() {
    return (mode & TYPE_MASK) == 0x4000;
  }

  /** Whether it is a symbolic link. */
  public boolean isLink() {
    return (mode & TYPE_MASK) == 0xA000;
  }

  /** When anything about it last changed. Some servers keep only one of the two times. */
  public long changedNanos() {
    return Math.max(ctimeNanos, mtimeNanos);
  }

  /** Whether both describe the same version of the same file. */
  public boolean isSameVersion(Stat other) {
    return key.equals(other.key)
        && size == other.size
        && mtimeNanos == other.mtimeNanos
        && ctimeNanos == other.ctimeNanos;
  }
}
