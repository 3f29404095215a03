package dev.tipjar.agent.engine;

/**
 * The reads that a program has disclosed, in order. A file is a {@code Path}, {@code File}, {@code
 * String}, {@code FileDescriptor} or open handle; anything else is ignored. Any thread may call it.
 */
public interface Plan {
  /** Appends a whole file. */
  void file(Object file);

  /** Appends a range of a file. */
  void range(Object file, long offset, long length);

  /** Withdraws what has not been read. */
  void close();
}
