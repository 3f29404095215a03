package dev.tipjar.agent.intercept;

import dev.tipjar.agent.os.Sys;
import java.io.FileDescriptor;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Keeps a size from memory from contradicting one that the kernel has given the program.
 *
 * <p>Memory may be a second behind another process. A program that has learned a newer size, say by
 * the file's path, would then fail to map or transfer what it knows to be there. So after any such
 * look, at whichever file, each handle asks the kernel until the two agree.
 */
final class KnownSizes {
  private final AtomicLong looks = new AtomicLong();

  /** The program has learned some file's size from the kernel, or is about to depend on one. */
  void doubt() {
    looks.incrementAndGet();
  }

  /** A handle has just been opened, so whatever the cache learns of it is recent enough. */
  void opened(Handle handle) {
    handle.sizeAgreedAt = looks.get();
  }

  /** The size to give the program, or -1 for the native to find. */
  long answer(Handle handle, FileDescriptor fd, long remembered) {
    long seen = looks.get();
    if (remembered < 0 || handle.sizeAgreedAt == seen) {
      return remembered;
    }
    try {
      if (Sys.streamLength(fd, Handles.numberOf(fd)) != remembered) {
        return -1;
      }
    } catch (IOException closed) {
      return -1;
    }
    handle.sizeAgreedAt = seen;
    return remembered;
  }
}
