package dev.tipjar.inference.profile;

import dev.tipjar.cache.device.Device;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Makes the {@link Recording} of this run, and stops adding to it at its limits. Touching reads
 * become one range, and a read that was made a moment ago is left out: its blocks will still be in
 * the cache, and a hot block that stood all through the recording would match everywhere. The
 * cache's lock guards it.
 */
final class Recorder {
  private static final int RECENT_BITS = 8;

  private final int blockShift;
  private final Map<String, Integer> numbers = new HashMap<>();
  private final List<String> paths = new ArrayList<>();
  private final List<Draft> drafts = new ArrayList<>();
  private final long[] recent = new long[1 << RECENT_BITS];
  private int rangesLeft;
  private int charsLeft;

  private static final class Draft {
    final long thread;
    final Device device;
    long[] ranges = new long[16];
    int size;

    Draft(long thread, Device device) {
      this.thread = thread;
      this.device = device;
    }
  }

  /** Creates a recorder whose recording will encode to about {@code maxBytes} or fewer. */
  Recorder(int blockShift, int maxBytes) {
    this.blockShift = blockShift;
    rangesLeft = Math.min(Recording.MAX_RANGES, maxBytes / 16);
    charsLeft = Math.min(Recording.MAX_PATH_CHARS, maxBytes / 2);
    Arrays.fill(recent, -1);
  }

  void record(String path, Device device, long thread, long offset, int length) {
    long first = offset >> blockShift;
    long end = ((offset + length - 1) >> blockShift) + 1;
    int file = rangesLeft == 0 || end > Range.MAX_FIRST_BLOCK ? -1 : number(path);
    if (file < 0
        || isRecent(Range.of(file, first, (int) Math.min(end - first, Range.MAX_BLOCKS)))) {
      return;
    }
    Draft draft = draft(thread, device);
    long last = draft.size == 0 ? -1 : draft.ranges[draft.size - 1];
    if (last >= 0
        && Range.file(last) == file
        && first >= Range.first(last)
        && first <= Range.end(last)) {
      first = Range.first(last);
      end = Math.max(end, Range.end(last));
      draft.size--;
      rangesLeft++;
    }
    for (; first < end && rangesLeft > 0; first += Range.MAX_BLOCKS) {
      if (draft.size == draft.ranges.length) {
        draft.ranges = Arrays.copyOf(draft.ranges, 2 * draft.size);
      }
      draft.ranges[draft.size++] =
          Range.of(file, first, (int) Math.min(end - first, Range.MAX_BLOCKS));
      rangesLeft--;
    }
  }

  /** What has been recorded so far. */
  Recording recording() {
    List<Recording.Strand> strands = new ArrayList<>();
    for (Draft draft : drafts) {
      boolean leading = draft.thread == drafts.get(0).thread;
      strands.add(new Recording.Strand(leading, Arrays.copyOf(draft.ranges, draft.size)));
    }
    return new Recording(blockShift, new ArrayList<>(paths), strands);
  }

  private int number(String path) {
    Integer known = numbers.get(path);
    if (known != null) {
      return known;
    }
    if (paths.size() == Range.MAX_FILES || path.length() > charsLeft) {
      return -1;
    }
    charsLeft -= path.length();
    numbers.put(path, paths.size());
    paths.add(path);
    return paths.size() - 1;
  }

  private boolean isRecent(long range) {
    int slot = (int) ((range * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - RECENT_BITS));
    boolean found = recent[slot] == range;
    recent[slot] = range;
    return found;
  }

  /** Threads beyond the limit share the last strand, as when each task has a thread of its own. */
  private Draft draft(long thread, Device device) {
    for (int i = 0; i < drafts.size(); i++) {
      if (drafts.get(i).thread == thread && drafts.get(i).device == device) {
        return drafts.get(i);
      }
    }
    if (drafts.size() < Recording.MAX_STRANDS) {
      drafts.add(new Draft(thread, device));
    }
    return drafts.get(drafts.size() - 1);
  }
}
