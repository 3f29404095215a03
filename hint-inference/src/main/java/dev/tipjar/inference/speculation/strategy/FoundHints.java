package dev.tipjar.inference.speculation.strategy;

import dev.tipjar.inference.speculation.host.HintBatch;
import dev.tipjar.inference.speculation.host.HostFile;
import dev.tipjar.inference.speculation.natives.Miss;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The hints of one request, as they go to the host. It holds nothing of the application's. Once the
 * request is served it passes to the thread that the hints are for, and comes back to be settled.
 */
public final class FoundHints {
  private static final int BLOCK_SHIFT = 12;
  private static final int FILE_SHIFT = 44;
  private static final int EXPEDITE_INTERVAL = 16;

  /** The hints that one loop found. The driver itself would keep all decoded classes alive. */
  record Share(long driverKey, long hints, long cpuNanos) {}

  final List<Share> shares = new ArrayList<>();
  final long stallNanos;
  private final HintBatch batch;
  private final long horizonBytes;
  private Map<HostFile, Integer> fileNumbers = new HashMap<>();
  private Set<Long> blocks = new HashSet<>();
  private long hints;
  private int lastIteration;
  private long bytes;
  private long paddingBytes;
  private boolean warmingUp;
  private double usedShare;

  FoundHints(HintBatch batch, long horizonBytes, long stallNanos) {
    this.batch = batch;
    this.horizonBytes = horizonBytes;
    this.stallNanos = stallNanos;
  }

  /** Hints what a strand lacks, and tells whether any of that is new. */
  boolean add(Miss miss, int iteration, boolean awaited) {
    Integer number = fileNumbers.get(miss.file());
    boolean fresh = number == null;
    if (number == null) {
      number = fileNumbers.size();
      fileNumbers.put(miss.file(), number);
    }
    if (!miss.isOpening()) {
      int length = (int) Math.min(miss.length(), horizonBytes);
      int known = blocks.size();
      for (long block = miss.offset() >> BLOCK_SHIFT;
          block <= (miss.offset() + length - 1) >> BLOCK_SHIFT;
          block++) {
        blocks.add(((long) number << FILE_SHIFT) | block);
      }
      fresh = blocks.size() > known;
      bytes += (long) (blocks.size() - known) << BLOCK_SHIFT;
      if (fresh) {
        batch.add(miss.file(), miss.offset(), length, iteration);
      }
      // The cache would wait for the application to catch up, but that is being held.
      if (awaited || hints % EXPEDITE_INTERVAL == EXPEDITE_INTERVAL - 1) {
        batch.expedite();
      }
    }
    hints += fresh ? 1 : 0;
    lastIteration = Math.max(lastIteration, iteration);
    return fresh;
  }

  /** Notes bytes that were hinted only in case, so that leaving them unread is no mistake. */
  void padded(long padding) {
    paddingBytes += padding;
  }

  /** Returns how many ranges and names it holds. */
  public long hints() {
    return hints;
  }

  /** Returns the time of so many instructions, as a share of the stalls that its hints remove. */
  public double costShare(long instructions) {
    return (double) instructions
        * AfterMiss.NANOS_PER_INSTRUCTION
        / Math.max(1, hints * stallNanos);
  }

  /** Counts the hints that were names, and that the host has refused since. */
  int refusedNames() {
    int refused = 0;
    for (HostFile file : fileNumbers.keySet()) {
      refused += file.state() == HostFile.State.REFUSED ? 1 : 0;
    }
    return refused;
  }

  int files() {
    return fileNumbers.size();
  }

  /** Returns how much of the host's horizon is covered. */
  double fullness() {
    return (double) bytes / horizonBytes;
  }

  void seal(boolean cold) {
    warmingUp = cold;
    fileNumbers = Map.of();
    blocks = Set.of();
  }

  double usedShare() {
    return usedShare;
  }

  /** Tells whether any loop found hints, beyond the read that the thread was in. */
  public boolean isFruitful() {
    return !shares.isEmpty();
  }

  /** Returns about how many reads that stall one iteration makes. */
  public int hintsPerIteration() {
    return (int) (hints / (lastIteration + 1));
  }

  /** Tells whether classes had to be read first, so that finding nothing proves nothing. */
  public boolean wasWarmingUp() {
    return warmingUp;
  }

  /** Returns how many blocks may be left unread when the thread has followed every hint. */
  public long residueBlocks() {
    return batch.residueBlocks() * (paddingBytes > 0 ? 4 : 1);
  }

  public HintBatch batch() {
    return batch;
  }

  /** Notes how the hints have fared, and withdraws those that are left. */
  public void close() {
    usedShare =
        Math.min(
            1, batch.usedShare() * bytes / Math.max(1, Math.max(bytes / 4, bytes - paddingBytes)));
    batch.withdraw();
  }
}
