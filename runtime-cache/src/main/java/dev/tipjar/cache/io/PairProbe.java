package dev.tipjar.cache.io;

import dev.tipjar.cache.memory.Memory;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.threads.Clock;
import dev.tipjar.cache.threads.Task;
import java.io.IOException;
import java.util.List;

/**
 * Makes two far reads at once through one descriptor, to show the device's {@link
 * dev.tipjar.cache.device.RunWindow} whether they overlap. Like those of a {@link SeekProbe} they
 * take single bytes near the file's end, and not through the application's descriptor.
 */
final class PairProbe {
  private final CachedFile file;
  private final Clock clock;

  // The cache's lock guards these.
  private int ended;
  private long firstStartNanos;
  private long lastEndNanos;
  private long quickerNanos = Long.MAX_VALUE;
  private long slowerNanos;

  private PairProbe(CachedFile file, Clock clock) {
    this.file = file;
    this.clock = clock;
  }

  /** The two reads of a file's pair with the given number, which no earlier probe has touched. */
  static List<Task> of(CachedFile file, int number, Clock clock) {
    PairProbe probe = new PairProbe(file, clock);
    long near = file.size() - 1 - (SeekProbe.READS + number) * SeekProbe.STEP_BYTES;
    long far = near - number * file.device.runWindow().pairDistanceBytes();
    return List.of(probe.new Half(near), probe.new Half(far));
  }

  private final class Half implements Task {
    private final long offset;
    private long startNanos;
    private long nanos;

    Half(long offset) {
      this.offset = offset;
    }

    @Override
    public void perform() {
      long buffer = offset < 0 ? 0 : Memory.allocate(1);
      startNanos = clock.nanos();
      try {
        if (buffer != 0 && file.source.readAside(offset, buffer, 1) > 0) {
          nanos = clock.nanos() - startNanos;
        }
      } catch (IOException leftToTheApplication) {
        // It counts as no overlap.
      } finally {
        Memory.free(buffer);
      }
    }

    @Override
    public void finish() {
      boolean first = ++ended == 1;
      firstStartNanos = first ? startNanos : Math.min(firstStartNanos, startNanos);
      lastEndNanos = first ? startNanos + nanos : Math.max(lastEndNanos, startNanos + nanos);
      quickerNanos = Math.min(quickerNanos, nanos);
      slowerNanos = Math.max(slowerNanos, nanos);
      if (!first) {
        file.device
            .runWindow()
            .recordPair(lastEndNanos - firstStartNanos, quickerNanos, slowerNanos);
      }
    }
  }
}
