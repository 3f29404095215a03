package dev.tipjar.agent.files;

import dev.tipjar.agent.os.FileKey;
import dev.tipjar.cache.Latch;
import java.io.FileDescriptor;
import org.jspecify.annotations.Nullable;

/** A descriptor that the agent opened for itself. The lock of {@link SideDescriptors} guards it. */
final class SideDescriptor {
  final String path;

  /** Opens when the open has returned, well or badly. */
  final Latch opened = new Latch();

  /** Opens when a close that has begun is over. */
  final Latch closed = new Latch();

  /** The file that it was meant to be, and once it is open the one that it is. */
  FileKey key;

  @Nullable FileDescriptor fd;
  int users = 1;
  long lastUsedNanos;

  /** No new read may use it. */
  boolean unwanted;

  /** It has stayed busy through one wait, so nobody waits for it again. */
  boolean stuck;

  boolean closing;

  SideDescriptor(FileKey key, String path) {
    this.key = key;
    this.path = path;
  }

  /** Whether it is being read or closed. */
  boolean isBusy() {
    return users > 0 || (closing && !closed.isOpen());
  }

  /** Whether its path holds a name, as the file or as one of its directories. */
  boolean passesThrough(String slashAndName) {
    return path.endsWith(slashAndName) || path.contains(slashAndName + "/");
  }
}
