package dev.tipjar.agent.files;

import dev.tipjar.agent.os.FileKey;
import dev.tipjar.agent.os.Stat;
import dev.tipjar.cache.threads.Latch;
import java.io.FileDescriptor;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A descriptor that the agent opened for itself. The lock of {@link SideDescriptors} guards it. */
final class SideDescriptor {
  private static final long OPEN_PATIENCE_MILLIS = 30_000;

  /** The file that it is opened for. */
  interface User {
    /** Its reads are done, and it is about to be closed. May block. */
    void finishedReading(FileDescriptor fd);

    /** Whether the application is known to have the file open. */
    boolean isOpenInApplication();
  }

  final String path;
  final User user;

  /** Opens when the open has returned, well or badly. */
  final Latch opened = new Latch();

  /** Opens when a close that has begun is over. */
  final Latch closed = new Latch();

  /** The file that it was meant to be, and once it is open the one that it is. */
  FileKey key;

  @Nullable FileDescriptor fd;

  /** The file's attributes at the open. */
  @Nullable Stat stat;

  long openedAt;
  int users = 1;

  /** Where its latest read ends. */
  long nextOffset;

  /** When it may be closed, if no read has come. */
  long closeAt;

  /** A task is on its way to close it. */
  boolean hasCloser;

  /** No new read may use it. */
  boolean unwanted;

  /** It has stayed busy through one wait, so nobody waits for it again. */
  boolean stuck;

  boolean closing;

  SideDescriptor(FileKey key, String path, User user) {
    this.key = key;
    this.path = path;
    this.user = user;
  }

  /** Waits for the open, which must have found the expected file. Needs no lock. */
  FileDescriptor await(FileKey expected) throws IOException {
    FileDescriptor open = awaitOrNull(expected);
    if (open == null) {
      throw new IOException("the file is no longer at " + path);
    }
    return open;
  }

  /** Like {@link #await}, with null in place of the exception. */
  @Nullable FileDescriptor awaitOrNull(FileKey expected) {
    return opened.await(OPEN_PATIENCE_MILLIS) && key.equals(expected) ? fd : null;
  }

  /** Call it after {@link #await}. */
  Stat stat() {
    return Objects.requireNonNull(stat);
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
