package dev.tipjar.cache.trace;

import java.util.List;
import java.util.Map;

/**
 * One entry of a trace. Times count from the trace's start, and entries stand in the order in which
 * they ended. A <i>site</i> is the stack of a stall, innermost frame first, each as {@code
 * package.Class.method(File.java:12)}; it is empty where none was taken.
 */
public sealed interface TraceEvent {
  /** What a read found. */
  enum Found {
    /** Prefetched or cached in time. */
    HIT,
    /** It waited for a prefetch that was under way. */
    LATE,
    /** It waited for storage. */
    MISS,
    /** The kernel answered at once, with no help from the agent. */
    WARM
  }

  /**
   * A read, or a run of adjacent tiny reads that did not wait.
   *
   * @param path the file
   * @param offset where it started
   * @param length the bytes that it delivered, at least one
   * @param calls how many reads it stands for
   * @param thread the id of the thread
   * @param startNanos when it began
   * @param stallNanos how long it waited for storage
   * @param found what it found
   * @param site where it was made
   */
  record Read(
      String path,
      long offset,
      int length,
      int calls,
      long thread,
      long startNanos,
      long stallNanos,
      Found found,
      List<String> site)
      implements TraceEvent {}

  /** An open that took long enough to be a stall. */
  record SlowOpen(String path, long startNanos, long stallNanos, List<String> site)
      implements TraceEvent {}

  /** A file was mapped into memory, where its reads cannot be seen. */
  record Mapped(String path, List<String> site) implements TraceEvent {}

  /** So many events are missing here, because the trace could not be written fast enough. */
  record Lost(long events) implements TraceEvent {}

  /**
   * The agent's state at one moment. Keys are those of the {@code stats} file joined by dots, as in
   * {@code sources.streams.usedBlocks}, and {@code options.KEY} for each option.
   */
  record Counters(long atNanos, Map<String, String> values) implements TraceEvent {}
}
