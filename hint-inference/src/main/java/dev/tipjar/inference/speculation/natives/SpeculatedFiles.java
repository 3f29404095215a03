package dev.tipjar.inference.speculation.natives;

import dev.tipjar.inference.speculation.host.Host;
import dev.tipjar.inference.speculation.host.HostFile;
import dev.tipjar.inference.speculation.interpreter.Model;
import dev.tipjar.inference.speculation.interpreter.Stop;
import dev.tipjar.inference.speculation.overlay.Heap;
import dev.tipjar.inference.speculation.overlay.NativeMemory;
import dev.tipjar.inference.speculation.overlay.Shadow;
import dev.tipjar.inference.speculation.overlay.Values;
import java.io.FileDescriptor;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The files of one attempt, and what came of reading them. */
public final class SpeculatedFiles {
  /** Descriptors opened in speculation get numbers that no process has. */
  private static final int FIRST_INVENTED_NUMBER = 1 << 30;

  /** A larger read delivers unknown bytes: it is bulk data, and would fill the overlay. */
  private static final int MAX_COPIED_BYTES = 256 << 10;

  /** A read this close behind the last continues its run. */
  private static final int RUN_GAP_BYTES = 4096;

  private static final int PAGE_BYTES = 4096;

  private final Host host;
  private final Heap heap;
  private final Map<Shadow, @Nullable ModelledFile> byDescriptor = new HashMap<>();
  private final List<ModelledFile> invented = new ArrayList<>();
  private final Map<String, HostFile> byPath = new HashMap<>();
  private byte[] buffer = new byte[0];
  private @Nullable Shadow singleByte;
  private @Nullable Miss miss;
  private boolean pretending;
  private long reads;
  private long forcedMiss;
  private long blindReads;
  private long readsBeyondHead;
  private long refusals;
  private @Nullable Miss lastHit;
  private @Nullable Miss runHead;
  private long runEnd;
  private boolean inRun;

  public SpeculatedFiles(Host host, Heap heap) {
    this.host = host;
    this.heap = heap;
  }

  public void reset() {
    byDescriptor.clear();
    invented.clear();
    byPath.clear();
    singleByte = null;
    miss = null;
    runHead = null;
    lastHit = null;
    pretending = false;
    reads = 0;
    forcedMiss = 0;
  }

  /** Returns what the last call that stopped with {@link Stop#WAITING} lacks. */
  public Miss miss() {
    return Objects.requireNonNull(miss);
  }

  /**
   * Starts following the run of adjacent reads that began at a miss and has come to {@code end}.
   */
  public void watchRun(Miss head, long end) {
    runHead = head;
    runEnd = end;
  }

  /** Returns the last range that was read without a miss, if any has been since the last call. */
  public @Nullable Miss takeLastHit() {
    Miss hit = lastHit;
    lastHit = null;
    return hit;
  }

  public long runEnd() {
    return runEnd;
  }

  /** Tells whether the last miss belongs to the watched run. */
  public boolean continuesRun() {
    return inRun && !miss().isOpening();
  }

  /** Lets the next read succeed at once, with unknown bytes. */
  public void pretendNextRead() {
    pretending = true;
  }

  /** Makes the read or open with this number miss, even if its data has arrived meanwhile. */
  public void missAt(long read) {
    forcedMiss = read;
  }

  /** Counts reads and opens of any outcome since the last reset. */
  public long reads() {
    return reads;
  }

  /**
   * Counts reads outside the pages of the watched run's first miss, which could have missed too.
   */
  public long readsBeyondHead() {
    return readsBeyondHead;
  }

  /** Counts reads and opens whose file or range was unknown. */
  public long blindReads() {
    return blindReads;
  }

  /** Counts uses of files that the host does not allow or cannot open. */
  public long refusals() {
    return refusals;
  }

  /** Returns the file behind a reference to a {@code FileDescriptor}, if it is known. */
  @Nullable ModelledFile find(long descriptor) {
    Shadow shadow = heap.at(descriptor);
    long number = heap.get(descriptor, "fd");
    if (shadow == null
        || !(shadow.real() instanceof FileDescriptor real)
        || (int) number >= FIRST_INVENTED_NUMBER) {
      return invented(number);
    }
    if (!byDescriptor.containsKey(shadow)) {
      HostFile file = host.file(real);
      long position = file == null ? -1 : host.position(real);
      byDescriptor.put(
          shadow,
          file == null
              ? null
              : new ModelledFile(file, heap, position < 0 ? Values.UNKNOWN : position));
      refusals += file == null ? 1 : 0;
    }
    return byDescriptor.get(shadow);
  }

  @Nullable ModelledFile invented(long number) {
    long index = (long) (int) number - FIRST_INVENTED_NUMBER;
    return index >= 0 && index < invented.size() ? invented.get((int) index) : null;
  }

  /**
   * Returns the file of that name, which may still be opening, or null if there is none to have.
   */
  @Nullable HostFile named(@Nullable String path) {
    reads++;
    if (path == null) {
      blindReads++;
      return null;
    }
    HostFile file = byPath.get(path);
    if (file == null) {
      file = host.openAhead(path);
      byPath.put(path, file);
    }
    if (file.state() == HostFile.State.REFUSED) {
      refusals++;
      return null;
    }
    return file;
  }

  boolean isOpening(HostFile file) {
    return reads == forcedMiss || file.state() == HostFile.State.OPENING;
  }

  long awaitOpening(HostFile file) {
    miss = new Miss(file, 0, 0);
    return Model.WAIT;
  }

  /** Returns the number of a new descriptor. */
  int open(HostFile file) {
    invented.add(new ModelledFile(file, heap, 0));
    return FIRST_INVENTED_NUMBER + invented.size() - 1;
  }

  long blind() {
    reads++;
    blindReads++;
    pretending = false;
    return Values.UNKNOWN;
  }

  /** Reads at the descriptor's position and moves that. Results are as for the other method. */
  long read(ModelledFile open, NativeMemory.@Nullable Place target, int length) {
    long position = open.position();
    long count = read(open.file, position, target, length);
    // Written even on a miss, so that a strand that waits takes its position with it.
    open.seek(count == Values.UNKNOWN ? count : count > 0 ? position + count : position);
    return count;
  }

  /** Returns the count of bytes read, -1 at the end of the file, unknown or {@link Model#WAIT}. */
  long read(HostFile file, long offset, NativeMemory.@Nullable Place target, int length) {
    if (offset < 0) {
      forget(target, length);
      return blind();
    }
    reads++;
    boolean pretend = pretending;
    pretending = false;
    int count = (int) Math.min(length, file.size() - offset);
    if (length == 0 || offset >= file.size()) {
      return length == 0 ? 0 : -1;
    }
    Miss head = runHead;
    inRun =
        head != null
            && head.file() == file
            && !head.isOpening()
            && offset >= head.offset()
            && offset < runEnd + RUN_GAP_BYTES;
    runEnd = inRun ? Math.max(runEnd, offset + count) : runEnd;
    boolean inHead =
        head != null
            && inRun
            && (offset + count - 1) / PAGE_BYTES
                <= (head.offset() + head.length() - 1) / PAGE_BYTES;
    readsBeyondHead += inHead ? 0 : 1;
    if (reads == forcedMiss) {
      miss = new Miss(file, offset, count);
      return Model.WAIT;
    }
    if (pretend || target == null || count > MAX_COPIED_BYTES) {
      if (pretend || file.isResident(offset, count)) {
        forget(target, count);
        return count;
      }
    } else {
      buffer = buffer.length >= count ? buffer : new byte[count];
      if (file.copy(offset, buffer, count)) {
        heap.elements.write(buffer, target.region(), target.index(), count);
        lastHit = new Miss(file, offset, count);
        return count;
      }
    }
    miss = new Miss(file, offset, count);
    return Model.WAIT;
  }

  void forget(NativeMemory.@Nullable Place target, int length) {
    if (target != null) {
      heap.elements.fill(target.region(), target.index(), length, Values.UNKNOWN);
    }
  }

  /** Reads one byte, as {@code InputStream.read()} does. */
  long readByte(ModelledFile open) {
    if (singleByte == null) {
      singleByte = heap.newVariable(0);
    }
    Shadow cell = singleByte;
    long count = read(open, new NativeMemory.Place(cell, 0), 1);
    long value = count == 1 ? heap.elements.get(cell, 0) : count;
    return count == 1 && value != Values.UNKNOWN ? value & 0xFF : value;
  }

  /** Reads into a range of a byte array. */
  long readArray(@Nullable ModelledFile open, @Nullable Shadow array, int offset, int length) {
    NativeMemory.Place target =
        array == null || !array.holds(offset, length)
            ? null
            : new NativeMemory.Place(array, offset);
    if (open == null) {
      forget(target, length);
      return blind();
    }
    return read(open, target, length);
  }

  /** Fills a byte buffer from an offset, or from the descriptor's position if that is null. */
  long readBuffer(@Nullable ModelledFile open, long reference, @Nullable Long offset) {
    long position = heap.get(reference, "position");
    long limit = heap.get(reference, "limit");
    long address = heap.get(reference, "address");
    int length = (int) limit - (int) position;
    if (position == Values.UNKNOWN || limit == Values.UNKNOWN || length < 0) {
      return blind();
    }
    NativeMemory.Place target =
        RawAccess.bytes(heap, heap.get(reference, "hb"), address + (int) position, length);
    long count;
    if (open == null) {
      count = blind();
      forget(target, length);
    } else {
      count = offset == null ? read(open, target, length) : read(open.file, offset, target, length);
    }
    // A read that cannot be placed is taken to fill the buffer, so that loops around it end.
    if (count == Values.UNKNOWN || count > 0) {
      heap.put(reference, "position", count > 0 ? (int) position + count : limit);
    }
    return count;
  }
}
