package dev.tipjar.agent.speculation;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;

/**
 * The batches that may still hold hints. A thread withdraws its own when it next stalls; this is
 * for those that never do, such as a thread that has ended.
 */
final class Batches {
  static final int MOST = 128;
  private static final long ABANDONED_NANOS = 10_000_000_000L;

  /** Hints that are withdrawn together. */
  interface Batch {
    boolean isEmpty();

    long unreadBlocks();

    void withdraw();
  }

  private static final class Watched {
    final Batch batch;
    long lastUnread = -1;
    long lastMovedNanos;

    Watched(Batch batch) {
      this.batch = batch;
    }

    boolean isAbandoned(long nowNanos) {
      long unread = batch.unreadBlocks();
      if (unread != lastUnread) {
        lastUnread = unread;
        lastMovedNanos = nowNanos;
      }
      return nowNanos - lastMovedNanos > ABANDONED_NANOS;
    }
  }

  /** Oldest first. It guards itself, and no batch is withdrawn under that lock. */
  private final ArrayDeque<Watched> watched = new ArrayDeque<>();

  /** Adds the newest, in place of one that stayed empty or else, if there are many, the oldest. */
  void add(Batch batch) {
    Watched oldest;
    synchronized (watched) {
      if (!watched.isEmpty() && watched.getLast().batch.isEmpty()) {
        watched.removeLast();
      }
      oldest = watched.size() == MOST ? watched.removeFirst() : null;
      watched.add(new Watched(batch));
    }
    if (oldest != null) {
      oldest.batch.withdraw();
    }
  }

  /** Withdraws those of which no hint has been read for long. One thread calls it now and then. */
  void withdrawAbandoned(long nowNanos) {
    List<Watched> all;
    synchronized (watched) {
      all = new ArrayList<>(watched);
    }
    for (Watched one : all) {
      if (one.isAbandoned(nowNanos)) {
        one.batch.withdraw();
        synchronized (watched) {
          watched.remove(one);
        }
      }
    }
  }
}
