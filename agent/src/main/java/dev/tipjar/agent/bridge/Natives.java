package dev.tipjar.agent.bridge;

import java.io.FileDescriptor;
import java.io.IOException;

/**
 * The JDK's package-private system calls. Generated subclasses inside their packages forward to
 * them, which starts much faster than method handles do. None of them is hooked or interruptible.
 */
public abstract class Natives {
  /** pread(2). Returns -1 at the end of the file, and less than that if a signal cut it short. */
  public abstract int pread(FileDescriptor fd, long address, int length, long offset)
      throws IOException;

  /** lseek(2), which with a negative offset only reports the position. */
  public abstract long seek(FileDescriptor fd, long offset) throws IOException;

  /** The size of the file. */
  public abstract long size(FileDescriptor fd) throws IOException;

  /** fstat(2), as a {@code UnixFileAttributes}. */
  public abstract Object fstat(int fd) throws Exception;

  /** stat(2) or lstat(2) of a {@code UnixPath}, as a {@code UnixFileAttributes}. */
  public abstract Object stat(Object path, boolean followLinks) throws Exception;

  /** open(2) of a {@code UnixPath}. */
  public abstract int open(Object path, int flags, int mode) throws Exception;

  /** close(2). */
  public abstract void close(int fd) throws Exception;

  /** The built-in {@code FileSystem}, whatever default the application has installed. */
  public abstract Object fileSystem();
}
