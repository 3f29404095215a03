package dev.tipjar.agent.trace;

import dev.tipjar.agent.observe.ReadObserver;
import dev.tipjar.cache.trace.TraceEncoder;
import dev.tipjar.cache.trace.TraceEvent;
import dev.tipjar.cache.trace.TraceEvent.Found;
import dev.tipjar.cache.trace.TraceEvent.Read;
import dev.tipjar.cache.trace.TraceHeader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Holds encoded events between the application's threads and the one that writes them. When that
 * one falls behind, events are counted and dropped: a trace never makes the application wait.
 */
final class TraceBuffer implements ReadObserver {
  private static final int CHUNK_BYTES = 32 << 10;

  /** Adjacent reads up to this size, which did not wait, are joined into runs up to a page. */
  private static final int TINY_BYTES = 128;

  private static final int RUN_BYTES = 4096;

  private final long originNanos = System.nanoTime();
  private final int maxChunks;

  // All guarded by this.
  private final TraceEncoder encoder;
  private final List<byte[]> chunks = new ArrayList<>();
  private @Nullable Read run;
  private int runLength;
  private int runCalls;
  private long lost;
  private boolean closed;
  private @Nullable Throwable failure;

  TraceBuffer(TraceHeader header, int maxBytes) {
    encoder = new TraceEncoder(header);
    maxChunks = maxBytes / CHUNK_BYTES;
  }

  @Override
  public void read(
      String path, long offset, int length, Found found, long startNanos, long stallNanos) {
    List<String> site = stallNanos > 0 ? CallSites.current() : List.of();
    long thread = Thread.currentThread().getId();
    boolean tiny = length <= TINY_BYTES && stallNanos == 0;
    synchronized (this) {
      Read first = run;
      if (tiny
          && first != null
          && first.offset() + runLength == offset
          && runLength < RUN_BYTES
          && first.thread() == thread
          && first.found() == found
          && first.path().equals(path)) {
        runLength += length;
        runCalls++;
        return;
      }
      endRun();
      Read read =
          new Read(path, offset, length, 1, thread, since(startNanos), stallNanos, found, site);
      if (tiny) {
        run = read;
        runLength = length;
        runCalls = 1;
      } else {
        add(read);
      }
    }
  }

  @Override
  public void openedSlowly(String path, long startNanos, long stallNanos) {
    add(new TraceEvent.SlowOpen(path, since(startNanos), stallNanos, CallSites.current()));
  }

  @Override
  public void mapping(String path) {
    add(new TraceEvent.Mapped(path, CallSites.current()));
  }

  @Override
  public synchronized void dropped(Throwable cause) {
    failure = cause;
    close();
  }

  /** Only the writing thread adds these, so they need no room. */
  synchronized void counters(Map<String, String> values) {
    if (failure == null) {
      encoder.add(new TraceEvent.Counters(since(System.nanoTime()), values));
    }
  }

  /** Takes no more reads. */
  synchronized void close() {
    if (failure == null) {
      endRun();
    }
    closed = true;
    notifyAll();
  }

  /** Waits until there is a full chunk or the time is up, and returns whether it is still open. */
  @SuppressWarnings("WaitNotInLoop") // Waking early only writes early.
  synchronized boolean await(long millis) {
    if (chunks.isEmpty() && !closed) {
      try {
        wait(millis);
      } catch (InterruptedException e) {
        // An application that interrupts every thread does not mean to end the trace.
      }
    }
    return !closed;
  }

  /** All that has not been taken yet; with {@code last}, the end of the trace as well. */
  synchronized List<byte[]> take(boolean last) {
    // After a failure the open chunk may hold half a record.
    if (failure == null) {
      endRun();
      noteLost();
      if (last) {
        encoder.end();
      }
      if (encoder.pendingBytes() > 0) {
        chunks.add(encoder.takeChunk());
      }
    }
    List<byte[]> taken = new ArrayList<>(chunks);
    chunks.clear();
    return taken;
  }

  synchronized @Nullable Throwable failure() {
    return failure;
  }

  private synchronized void add(TraceEvent event) {
    if (closed || chunks.size() >= maxChunks) {
      lost += closed ? 0 : event instanceof Read read ? read.calls() : 1;
      return;
    }
    encoder.add(event);
    if (encoder.pendingBytes() >= CHUNK_BYTES) {
      chunks.add(encoder.takeChunk());
      notifyAll();
    }
  }

  private void noteLost() {
    if (lost > 0) {
      encoder.add(new TraceEvent.Lost(lost));
      lost = 0;
    }
  }

  private void endRun() {
    Read first = run;
    run = null;
    if (first != null) {
      add(
          new Read(
              first.path(),
              first.offset(),
              runLength,
              runCalls,
              first.thread(),
              first.startNanos(),
              0,
              first.found(),
              first.site()));
    }
  }

  private long since(long nanos) {
    return Math.max(0, nanos - originNanos);
  }
}
