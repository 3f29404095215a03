package dev.tipjar.agent.intercept;

import org.jspecify.annotations.Nullable;

/**
 * The engine's side of a handle whose reads go through the cache. A read returns the number of
 * bytes that it delivered, having moved the position if it is relative; or a {@link Token}, having
 * changed nothing that the native will not set right.
 */
public interface ActiveReads {
  /** Reads up to this size are tiny: the system call is nearly all of their cost. */
  int TINY_BYTES = 128;

  /** This thread is about to read a line, one byte at a time. */
  void readingLine();

  /** Reads one byte at the position. Its answer is the byte. */
  long readByte();

  /** Reads at the position, into an array or, without one, to the address {@code at}. */
  long read(byte @Nullable [] array, long at, int length);

  /** Reads at the position into the buffers of {@code count} iovec structures. */
  long readVector(long address, int count);

  /** Reads at an offset into native memory. */
  long readAt(long address, int length, long offset);

  /**
   * Reports a read that the kernel answered after a token asked for it.
   *
   * @param offset where it started, or -1 for a read at the position
   * @param count the native's result
   */
  void kernelAnswered(long token, long offset, long count);

  /** The size of the file if the cache may answer for it, or else -1. */
  long size();

  /** The position is about to move by other means than a read. */
  void moving();
}
