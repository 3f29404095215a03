package dev.tipjar.cache.event;

import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.Outcome;

/**
 * One read of the application, whoever answered it.
 *
 * @param file what was read
 * @param offset where the read started
 * @param length how many bytes it covered, at least one
 * @param calls how many of the program's calls it stands for; tiny ones are reported together
 * @param outcome what it found in the cache
 * @param byKernel whether the kernel answered it, and not the JVM's memory
 * @param startNanos when it began
 * @param nanos how long it took; 0 if it was not timed, or has not ended
 * @param thread the id of the thread that read
 * @param listener who learns from it
 */
public record ReadEvent(
    CachedFile file,
    long offset,
    int length,
    int calls,
    Outcome outcome,
    boolean byKernel,
    long startNanos,
    long nanos,
    long thread,
    ReadListener listener) {

  /** So many calls of the current thread, which found their bytes in memory. */
  public static ReadEvent ofHits(
      CachedFile file, long offset, int length, int calls, long startNanos, ReadListener listener) {
    return new ReadEvent(
        file,
        offset,
        length,
        calls,
        Outcome.HIT,
        false,
        startNanos,
        0,
        Thread.currentThread().getId(),
        listener);
  }

  /** A system call of the current thread, and what the cache had expected it to find. */
  public static ReadEvent ofKernel(
      CachedFile file,
      long offset,
      int length,
      Outcome expected,
      long startNanos,
      long nanos,
      ReadListener listener) {
    return new ReadEvent(
        file,
        offset,
        length,
        1,
        expected,
        true,
        startNanos,
        nanos,
        Thread.currentThread().getId(),
        listener);
  }

  /** The same read, with what it turned out to find and to take. */
  public ReadEvent with(Outcome found, long tookNanos) {
    return new ReadEvent(
        file, offset, length, calls, found, byKernel, startNanos, tookNanos, thread, listener);
  }

  /** The offset after its last byte. */
  public long end() {
    return offset + length;
  }
}
