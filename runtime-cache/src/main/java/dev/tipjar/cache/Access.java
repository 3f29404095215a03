package dev.tipjar.cache;

/**
 * The note that one read leaves for the policy.
 *
 * @param file what was read
 * @param offset where the read started
 * @param length how many bytes it covered, at least one
 * @param outcome what it found
 * @param startNanos when it began
 * @param thread the id of the thread that read
 * @param observer who learns from it
 */
public record Access(
    CachedFile file,
    long offset,
    int length,
    Outcome outcome,
    long startNanos,
    long thread,
    AccessObserver observer) {
  /** The note of a read by the current thread. */
  public static Access of(
      CachedFile file,
      long offset,
      int length,
      Outcome outcome,
      long startNanos,
      AccessObserver observer) {
    return new Access(
        file, offset, length, outcome, startNanos, Thread.currentThread().getId(), observer);
  }

  Access with(Outcome found) {
    return new Access(file, offset, length, found, startNanos, thread, observer);
  }
}
