package dev.tipjar.inference.history;

import dev.tipjar.cache.event.ReadEvent;
import dev.tipjar.cache.event.ReadListener;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.inference.ppm.PpmPredictor;
import dev.tipjar.inference.streams.StreamDetector;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What has been learned about one open file. Both sources see every read. For each thread, the one
 * that was right more often in their recent disagreements gives the hints.
 */
public final class ReadHistory implements ReadListener {
  private static final int MAX_LEAD = 4;

  private final History history;
  private final Map<Long, Reader> readers = new HashMap<>();
  private @Nullable Streams streams;
  private volatile long prefixBytes;
  private boolean closed;

  /** The streams of all threads, since a stream may pass from one thread to another. */
  private final class Streams implements History.Learner {
    final StreamDetector detector = new StreamDetector(history.cache, history.streams);

    @Override
    public void forget() {
      detector.clear();
      streams = null;
    }
  }

  /** One thread's reads. Intervals between the reads of different threads would be noise. */
  private final class Reader implements History.Learner {
    final long thread;
    final CachedFile file;
    final PpmPredictor ppm =
        new PpmPredictor(history.cache.newSequence(history.ppm), history.cache.blockBytes());

    /** How far IS_PPM is ahead of the stream detector. */
    int lead;

    Reader(long thread, CachedFile file) {
      this.thread = thread;
      this.file = file;
      long[] edges = history.memory == null ? null : history.memory.recall(file);
      if (edges != null) {
        ppm.restore(edges);
        lead = 1;
      }
    }

    @Override
    public void save() {
      History.Memory memory = history.memory;
      long[] edges = memory == null ? null : ppm.provenEdges();
      if (memory != null && edges != null) {
        memory.keep(file, edges);
      }
    }

    @Override
    public void forget() {
      ppm.withdraw();
      readers.remove(thread);
    }
  }

  ReadHistory(History history) {
    this.history = history;
  }

  @Override
  public void observe(ReadEvent access, boolean disclosed) {
    if (access.offset() <= prefixBytes + history.cache.blockBytes()) {
      prefixBytes = Math.max(prefixBytes, access.offset() + access.length());
    }
    CachedFile file = access.file();
    if (closed || access.length() >= file.size()) {
      return;
    }
    StreamDetector detector = detector();
    Reader reader = reader(access.thread(), file);
    int order = history.order;
    boolean streamRight = detector.observe(access.offset(), access.length(), history.technique);
    boolean ppmRight = reader.ppm.observe(access.offset(), access.length(), order);
    int change = (ppmRight ? 1 : 0) - (streamRight ? 1 : 0);
    reader.lead = Math.max(-MAX_LEAD, Math.min(MAX_LEAD, reader.lead + change));

    boolean streamsOn = history.streams.isEnabled();
    if (disclosed || file.isWarm()) {
      detector.yieldCurrent();
      reader.ppm.withdraw();
    } else if (history.ppm.isEnabled()
        && reader.ppm.isConfident()
        && (reader.lead > 0 || !streamsOn)) {
      reader.ppm.hint(file, order);
      detector.yieldCurrent();
    } else if (streamsOn && (detector.hint(file) || streamRight)) {
      reader.ppm.withdraw();
    } else {
      reader.ppm.hintNextBlock(file);
    }
  }

  /** Forgets the file for good. */
  public void close() {
    forget(true);
  }

  /** Withdraws the file's guesses and frees what was learned. */
  public void forget() {
    forget(false);
  }

  private void forget(boolean forGood) {
    history.cache.betweenReads(
        new Runnable() {
          @Override
          public void run() {
            closed |= forGood;
            if (streams != null) {
              history.drop(streams);
            }
            for (Reader reader : new ArrayList<>(readers.values())) {
              history.drop(reader);
            }
          }
        });
  }

  /** How much of the file was read without a gap from its start. */
  public long prefixBytes() {
    return prefixBytes;
  }

  private StreamDetector detector() {
    Streams held = streams == null ? new Streams() : streams;
    streams = held;
    history.touch(held);
    return held.detector;
  }

  private Reader reader(long thread, CachedFile file) {
    Reader reader = readers.get(thread);
    if (reader == null) {
      reader = new Reader(thread, file);
      readers.put(thread, reader);
    }
    history.touch(reader);
    return reader;
  }
}
