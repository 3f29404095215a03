package dev.tipjar.agent.os;

/**
 * Names a file while it exists. The methods are written out because a record's own take tens of
 * milliseconds to link.
 *
 * @param device st_dev
 * @param inode st_ino
 */
public record FileKey(long device, long inode) {
  @Override
  public boolean equals(Object other) {
    return other instanceof FileKey key && key.device == device && key.inode == inode;
  }

  @Override
  public int hashCode() {
    return Long.hashCode(inode * 31 + device);
  }
}
