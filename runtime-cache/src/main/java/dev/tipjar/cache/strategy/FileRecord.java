package dev.tipjar.cache.strategy;

import dev.tipjar.cache.event.ReadEvent;
import dev.tipjar.cache.plan.Range;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.HintSource;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What is known of one file that has needed storage. */
final class FileRecord {
  /** More readers in order than this in one file are left to the stream detector's hints. */
  private static final int MOST_RUNS = 8;

  final CachedFile file;
  final MountRecord mount;
  final RecentReads recent;
  final Rent rent;
  volatile Strategy strategy;
  boolean hasBeenChosenFor;

  /** Whether more hints could do it any good. */
  volatile boolean wantsHints = true;

  /** Rises with each read that a guess foresaw, and halves with each miss. */
  int guessedReads;

  /** The latest bulk fetch of any part of it. */
  @Nullable Range bulk;

  /** What finding hints for it has cost, which counts against its next read. */
  long searchNanos;

  /** About how many bytes of storage its reads have needed. */
  long neededBytes;

  /** The time that its reads have lost since it was last swept. */
  long lostSinceSweepNanos;

  /** How far the latest read took its run. */
  long advancedBytes;

  /** From the most recently read. */
  private final List<InOrderRun> runs = new ArrayList<>(1);

  FileRecord(CachedFile file, HintSource bulkSource) {
    this.file = file;
    mount = MountRecord.of(file.device);
    strategy = Chooser.strategyOf(file);
    recent = mount.latest.next();
    rent = new Rent(file, 0, Long.MAX_VALUE, bulkSource, null);
  }

  static @Nullable FileRecord of(CachedFile file) {
    return (FileRecord) file.record;
  }

  /** The run that a read continues, or else starts. Scattered reads do not displace a long one. */
  InOrderRun runOf(ReadEvent read, int blockBytes) {
    int spare = -1;
    for (int i = 0; i < runs.size(); i++) {
      if (runs.get(i).isContinuedBy(read, blockBytes)) {
        advancedBytes = runs.get(i).advance(read);
        return toFront(i);
      }
      spare = runs.get(i).isLong() ? spare : i;
    }
    if (runs.size() < MOST_RUNS) {
      runs.add(new InOrderRun());
      spare = runs.size() - 1;
    }
    InOrderRun run = toFront(spare < 0 ? runs.size() - 1 : spare);
    run.restart(read);
    advancedBytes = 0;
    return run;
  }

  boolean isBeingFetched() {
    return rent.range.isRunning() || (bulk != null && bulk.isRunning());
  }

  private InOrderRun toFront(int index) {
    if (index > 0) {
      runs.add(0, runs.remove(index));
    }
    return runs.get(0);
  }
}
