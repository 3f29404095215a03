package dev.tipjar.cache.hints;

import dev.tipjar.cache.event.ReadEvent;
import dev.tipjar.cache.store.Buffers;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.Counters;
import dev.tipjar.cache.store.Outcome;
import dev.tipjar.cache.threads.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Keeps all hint sequences in step with the application: appends their ranges, ties names to files,
 * and moves their cursors as reads arrive. The cache's lock guards it.
 */
public final class Sequences {
  /** A file costs about as much memory as this many ranges. */
  private static final int RANGES_PER_FILE = 6;

  /** Offsets beyond 2^60 would overflow positions, and no file has them. */
  private static final long LARGEST_OFFSET = 1L << 60;

  private final Buffers buffers;
  private final Counters counters;
  private final Clock clock;
  private final int blockShift;
  private final List<Sequence> changed = new ArrayList<>();
  private final Map<String, HintTarget> byName = new HashMap<>();
  private final long limit;
  private long held;
  private int targetsMade;

  /** Lets other threads skip the lock when no hint names a file. */
  public volatile boolean hasNames;

  /** Creates them with room for so many unread ranges. */
  public Sequences(Buffers buffers, Counters counters, Clock clock, long limit) {
    this.buffers = buffers;
    this.counters = counters;
    this.clock = clock;
    this.limit = limit;
    blockShift = buffers.blockShift;
  }

  /** Notes that a sequence may have something new to fetch. */
  public void markChanged(Sequence sequence) {
    if (!sequence.awaitsPlanner) {
      sequence.awaitsPlanner = true;
      changed.add(sequence);
    }
  }

  /** Those that may have something new to fetch. The planner removes each that it has satisfied. */
  public List<Sequence> changed() {
    return changed;
  }

  /** Lets all of a sequence's hints be fetched at once, however far ahead they are. */
  public void expedite(Sequence sequence) {
    if (sequence.scan < sequence.list.end()) {
      sequence.slack = Math.max(sequence.slack, sequence.unreadBlocks());
      markChanged(sequence);
    }
  }

  /** Appends a range of a file. */
  public void append(Sequence sequence, CachedFile file, long offset, long length) {
    if (file.retired || offset >= file.size() || !accepts(sequence, offset, length)) {
      return;
    }
    HintTarget target = null;
    for (int i = 0; target == null && i < HintTarget.in(file).size(); i++) {
      target = HintTarget.in(file).get(i).sequence == sequence ? HintTarget.in(file).get(i) : null;
    }
    if (target == null) {
      target = newTarget(sequence, null);
      link(target, file);
    }
    append(target, offset, Math.min(length, file.size() - offset));
  }

  /** Appends a range of the file at an absolute path. */
  public void append(Sequence sequence, String path, long offset, long length) {
    if (!accepts(sequence, offset, length)) {
      return;
    }
    HintTarget target = byName.get(path);
    while (target != null && target.sequence != sequence) {
      target = target.nextOfName;
    }
    if (target == null) {
      target = newTarget(sequence, path);
      target.nextOfName = byName.put(path, target);
      hasNames = true;
    }
    append(target, offset, Math.min(length, LARGEST_OFFSET));
  }

  /** Takes back every hint that has not been read. */
  public void withdraw(Sequence sequence) {
    if (sequence.run > 0) {
      sequence.source.recordRun(sequence.run);
    }
    while (sequence.list.size() > 0) {
      removeFirst(sequence);
    }
    sequence.cursor = sequence.list.placedEnd();
    sequence.slack = 0;
    sequence.resync.reset();
    buffers.releaseBefore(sequence, Long.MAX_VALUE);
    sequence.run = 0;
  }

  /** Whether any hint names this absolute path. */
  public boolean isNamed(String path) {
    return byName.containsKey(path);
  }

  /** Ties every hint for a path to the file that is there now. */
  public void named(String path, CachedFile file) {
    for (HintTarget target = byName.get(path); target != null; target = target.nextOfName) {
      settle(target, file);
    }
  }

  /** Gives a target its file, or with null says that it has none. */
  public void settle(HintTarget target, @Nullable CachedFile file) {
    if (target.ranges == 0 || (file != null && target.file == file)) {
      return;
    }
    unlink(target);
    target.missing = file == null || file.retired;
    if (file != null && !file.retired) {
      link(target, file);
    }
    place(target.sequence);
    markChanged(target.sequence);
  }

  /** Moves the hints for a retired file to its successor. Without one, names are looked up anew. */
  public void retired(CachedFile file, @Nullable CachedFile successor) {
    while (!HintTarget.in(file).isEmpty()) {
      HintTarget target = HintTarget.in(file).get(HintTarget.in(file).size() - 1);
      settle(target, successor);
      target.missing &= target.name == null;
      target.sequence.scan = target.sequence.cursor;
    }
  }

  /** Whether any sequence expects a read of a block. */
  public boolean foresee(CachedFile file, long block) {
    for (HintTarget target : HintTarget.in(file)) {
      if (target.sequence.nextUse(target, block) >= 0) {
        return true;
      }
    }
    return false;
  }

  /** Follows a read through every sequence, and returns whether it was disclosed. */
  boolean follow(ReadEvent access, long first, long last, boolean endsInsideBlock) {
    boolean disclosed = false;
    CachedFile file = access.file();
    file.onTrack = false;
    for (int i = HintTarget.in(file).size() - 1;
        i >= 0;
        i = Math.min(i, HintTarget.in(file).size()) - 1) {
      HintTarget target = HintTarget.in(file).get(i);
      if (target.mayCover(first, last) && follow(target, first, last, endsInsideBlock)) {
        target.sequence.recordPace(access, last - first + 1);
        if (target.sequence.passedWarm && access.outcome() == Outcome.MISS && !file.isWarm()) {
          target.sequence.passedWarm = false;
          target.sequence.scan = target.sequence.cursor;
        }
        disclosed |= target.sequence.source.isDisclosure();
        file.onTrack |= !target.sequence.source.isGuess();
      }
    }
    return disclosed;
  }

  private boolean follow(HintTarget target, long first, long last, boolean endsInsideBlock) {
    Sequence sequence = target.sequence;
    boolean followed = false;
    for (long block = first; block <= last && target.ranges > 0; block++) {
      int index = sequence.list.find(target, block, sequence.cursor);
      if (index == HintList.NONE) {
        continue;
      }
      if (!Resync.isNear(sequence, index, block)
          && (followed
              || !sequence.resync.confirms(
                  index, sequence.list.position(index, block), last - first + 1))) {
        break;
      }
      // A block that is only partly read stays at the cursor, where it is safe from ejection.
      advance(sequence, index, block, block < last || !endsInsideBlock);
      followed = true;
    }
    return followed;
  }

  private void advance(Sequence sequence, int index, long block, boolean finished) {
    HintList list = sequence.list;
    for (int skipped = 0; skipped < index; skipped++) {
      removeFirst(sequence);
    }
    HintTarget target = list.target(0);
    place(sequence);
    if (list.placed() == 0 || list.target(0) != target || block < list.firstBlock(0)) {
      // The file has grown past the size by which the range was placed.
      return;
    }
    if (target.ahead) {
      sequence.filePace.record(1, clock.nanos());
    }
    reached(target);
    long position = list.position(0, block);
    long cursor = Math.min(position + (finished ? 1 : 0), list.start(1));
    if (cursor > sequence.cursor) {
      sequence.recordRight();
      sequence.slack = Math.max(0, sequence.slack - (cursor - sequence.cursor));
      sequence.cursor = cursor;
    }
    while (list.placed() > 0 && list.start(1) <= sequence.cursor) {
      removeFirst(sequence);
    }
    sequence.resync.reset();
    buffers.releaseBefore(sequence, sequence.cursor);
    markChanged(sequence);
  }

  private boolean accepts(Sequence sequence, long offset, long length) {
    if (offset < 0 || offset > LARGEST_OFFSET || length <= 0 || !sequence.source.isEnabled()) {
      return false;
    }
    // Guesses are few and bounded by their sources, and must not starve behind a huge disclosure.
    if (held >= limit && !sequence.source.isGuess()) {
      counters.droppedHints++;
      return false;
    }
    return true;
  }

  private void append(HintTarget target, long offset, long length) {
    Sequence sequence = target.sequence;
    HintList list = sequence.list;
    long first = offset >> blockShift;
    long last = (offset + length - 1) >> blockShift;
    int tail = list.size() - 1;
    if (tail >= 0
        && list.target(tail) == target
        && list.firstBlock(tail) + list.count(tail) - 1 == first) {
      first++;
    }
    if (first <= last) {
      list.add(target, first, (int) Math.min(last - first + 1, Integer.MAX_VALUE));
      target.ranges++;
      held++;
      place(sequence);
      markChanged(sequence);
    }
  }

  private void place(Sequence sequence) {
    HintList list = sequence.list;
    while (list.placed() < list.size() && list.target(list.placed()).isSettled()) {
      int index = list.placed();
      CachedFile file = list.target(index).file;
      long remaining = file == null ? 0 : buffers.blocksIn(file) - list.firstBlock(index);
      long blocks = Math.max(0, Math.min(list.count(index), remaining));
      list.place(blocks);
      sequence.source.hintedBlocks += blocks;
    }
    // Ranges that hold nothing would otherwise count as skipped, or stay for ever.
    while (list.placed() > 0 && list.start(1) == list.start(0)) {
      removeFirst(sequence);
    }
  }

  private void removeFirst(Sequence sequence) {
    HintTarget target = sequence.list.removeFirst();
    reached(target);
    held--;
    if (--target.ranges == 0) {
      held -= RANGES_PER_FILE;
      unlink(target);
      forgetName(target);
    }
  }

  private static void reached(HintTarget target) {
    if (target.ahead) {
      target.ahead = false;
      target.sequence.filesAhead--;
    }
  }

  private HintTarget newTarget(Sequence sequence, @Nullable String name) {
    held += RANGES_PER_FILE;
    return new HintTarget(sequence, name, ++targetsMade);
  }

  private void forgetName(HintTarget target) {
    if (target.name == null) {
      return;
    }
    HintTarget first = byName.get(target.name);
    for (HintTarget before = first; before != null; before = before.nextOfName) {
      if (before.nextOfName == target) {
        before.nextOfName = target.nextOfName;
      }
    }
    if (first == target && target.nextOfName != null) {
      byName.put(target.name, target.nextOfName);
    } else if (first == target) {
      byName.remove(target.name);
      hasNames = !byName.isEmpty();
    }
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Writers hold the cache's lock.
  private static void link(HintTarget target, CachedFile file) {
    target.file = file;
    HintTarget.in(file).add(target);
    file.foretellers += target.sequence.source.isGuess() ? 0 : 1;
    file.disclosers += target.sequence.source.isDisclosure() ? 1 : 0;
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Writers hold the cache's lock.
  private static void unlink(HintTarget target) {
    CachedFile file = target.file;
    if (file != null) {
      HintTarget.in(file).remove(target);
      file.foretellers -= target.sequence.source.isGuess() ? 0 : 1;
      file.disclosers -= target.sequence.source.isDisclosure() ? 1 : 0;
      target.file = null;
    }
  }
}
