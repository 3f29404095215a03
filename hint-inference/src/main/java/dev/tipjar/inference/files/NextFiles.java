package dev.tipjar.inference.files;

import dev.tipjar.cache.BlockCache;
import dev.tipjar.cache.store.HintSource;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jctools.queues.atomic.MpscAtomicArrayQueue;

/**
 * Hints the files that a program will open next, and looks up the names that it will ask about.
 *
 * <p>The application's threads only queue events. An <i>explorer</i> task, one at a time, follows
 * them, since that takes directory reads. It opens no file itself: its hints name them.
 */
public final class NextFiles {
  /** The name of this source. */
  public static final String SOURCE = "next-files";

  /** Beyond this much of a file, the stream detector takes over. */
  private static final long MAX_BYTES_AHEAD = 4 << 20;

  /** A small part of a full window of paths. */
  private static final int MAX_BATCH = 12;

  private final BlockCache cache;
  private final Executor executor;
  private final HintSource source;
  private final Tracks opens;
  private final Tracks lookUps;
  private final MpscAtomicArrayQueue<Event> events = new MpscAtomicArrayQueue<>(1024);
  private final AtomicBoolean exploring = new AtomicBoolean();

  /** How much was read of the last few files. Races between closing threads are benign. */
  private final long[] prefixes = {MAX_BYTES_AHEAD, MAX_BYTES_AHEAD, MAX_BYTES_AHEAD};

  private int nextPrefix;

  /** How many events wake the explorer. Waking a thread costs the application a system call. */
  private volatile int batch = 1;

  private int explainedInARow;

  private record Event(String path, boolean open, long nanos) {}

  private final Runnable explorer =
      new Runnable() {
        @Override
        public void run() {
          do {
            explore();
            exploring.set(false);
          } while (events.size() >= batch && exploring.compareAndSet(false, true));
        }
      };

  /**
   * Adds the source to a cache.
   *
   * @param arguments the command line, as absolute paths
   * @param maxNames how many directory entries may be held in memory
   */
  public NextFiles(
      BlockCache cache, FileTree tree, Executor executor, List<String> arguments, int maxNames) {
    this.cache = cache;
    this.executor = executor;
    source = cache.source(SOURCE, HintSource.Kind.GUESSED);
    Listings listings = new Listings(tree, executor, maxNames);
    opens = new Tracks(true, cache, source, listings, arguments);
    lookUps = new Tracks(false, cache, source, listings, arguments);
  }

  /** The application opened a file for reading. */
  public void opened(String path) {
    post(new Event(path, true, cache.nanos()));
  }

  /** The application asked for a path's attributes. */
  public void lookedUp(String path) {
    post(new Event(path, false, cache.nanos()));
  }

  /** The application closed a file having read this much from its start, perhaps all of it. */
  public void closed(long prefixBytes, boolean whole) {
    int index = nextPrefix;
    prefixes[index] = whole ? MAX_BYTES_AHEAD : Math.min(prefixBytes, MAX_BYTES_AHEAD);
    nextPrefix = (index + 1) % prefixes.length;
  }

  /** An event that does not fit is lost, which a track takes for a skipped path. */
  private void post(Event event) {
    if (source.isEnabled()
        && events.offer(event)
        && events.size() >= batch
        && exploring.compareAndSet(false, true)) {
      executor.execute(explorer);
    }
  }

  /** Events come first, so that an explorer that has fallen behind hints nothing already read. */
  private void explore() {
    boolean busy = true;
    while (busy) {
      for (Event event = events.poll(); event != null; event = events.poll()) {
        boolean explained = (event.open() ? opens : lookUps).observe(event.path(), event.nanos());
        explainedInARow =
            explained ? Math.min(MAX_BATCH * 8, explainedInARow + 1) : explainedInARow / 2;
        // Events that wait for their batch must be a small part of what has been announced.
        int window = (event.open() ? opens : lookUps).pathsAhead();
        batch = Math.max(1, Math.min(explainedInARow, window) / 8);
      }
      busy = opens.announce(bytesAhead());
      busy |= lookUps.announce(0);
    }
  }

  /** The median, so that one odd file changes nothing. */
  private long bytesAhead() {
    long low = Math.min(prefixes[0], prefixes[1]);
    long high = Math.max(prefixes[0], prefixes[1]);
    return Math.max(low, Math.min(high, prefixes[2]));
  }
}
