package dev.tipjar.agent.files;

import dev.tipjar.cache.device.Pace;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The files that have been touched ahead of their open, and since when. What was fetched from them
 * is good for two seconds, and there may be no more of them than the application opens in one. Does
 * no I/O, and any thread may call it.
 */
final class FilesAhead {
  static final long GOOD_FOR_NANOS = 2_000_000_000;

  // Guarded by this. The oldest come first.
  private final Map<FileState, Long> firstReadAt = new LinkedHashMap<>();
  private final Map<String, Long> foreseenAt = new LinkedHashMap<>();
  private final Pace opens = new Pace();

  /** Notes that a file which the application does not have open is about to be read. */
  synchronized void reading(FileState state, long nowNanos) {
    firstReadAt.putIfAbsent(state, nowNanos);
  }

  /** Whether one more name may be foreseen without outrunning the application. If so it counts. */
  synchronized boolean admits(String path, long nowNanos) {
    removeOld(foreseenAt, nowNanos);
    // The time that a look-up takes is not known here, and only matters where it is seconds.
    if (!foreseenAt.containsKey(path) && foreseenAt.size() >= opens.allowance(0)) {
      return false;
    }
    foreseenAt.putIfAbsent(path, nowNanos);
    return true;
  }

  /** Counts an open by the application. */
  synchronized void opened(String path, long nowNanos) {
    opens.record(1, nowNanos);
    foreseenAt.remove(path);
  }

  /** Forgets a file that has been opened, and returns whether what was read of it is too old. */
  synchronized boolean takeIsExpired(FileState state, long nowNanos) {
    Long since = firstReadAt.remove(state);
    return since != null && nowNanos - since >= GOOD_FOR_NANOS;
  }

  /** Forgets and returns the files that have waited too long for their open. */
  synchronized List<FileState> takeExpired(long nowNanos) {
    return removeOld(firstReadAt, nowNanos);
  }

  private static <K> List<K> removeOld(Map<K, Long> since, long nowNanos) {
    List<K> removed = new ArrayList<>();
    for (Iterator<Map.Entry<K, Long>> oldest = since.entrySet().iterator(); oldest.hasNext(); ) {
      Map.Entry<K, Long> entry = oldest.next();
      if (nowNanos - entry.getValue() < GOOD_FOR_NANOS) {
        break;
      }
      removed.add(entry.getKey());
      oldest.remove();
    }
    return removed;
  }
}
