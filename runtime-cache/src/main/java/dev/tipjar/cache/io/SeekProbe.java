package dev.tipjar.cache.io;

import dev.tipjar.cache.memory.Memory;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.Settings;
import dev.tipjar.cache.threads.Clock;
import dev.tipjar.cache.threads.Task;
import java.io.IOException;

/**
 * Times reads far from a run, for the device's {@link dev.tipjar.cache.device.RunWindow}. They take
 * single bytes near the file's end through another descriptor, so that a client which streams
 * neither restarts the run's stream nor has much more to send.
 */
final class SeekProbe implements Task {
  /** The first also opens the descriptor, and a delay can lengthen any, so the quickest counts. */
  static final int READS = 3;

  /** Each is this far before the last, where no readahead has been. */
  static final long STEP_BYTES = 64 << 10;

  /** Each probe starts so far before the last, which leaves room for each {@link PairProbe}. */
  private static final long PROBE_BYTES = 2 * READS * STEP_BYTES;

  private final CachedFile file;
  private final long firstOffset;
  private final Settings settings;
  private final Clock clock;
  private long quickestNanos;

  SeekProbe(CachedFile file, int number, Settings settings, Clock clock) {
    this.file = file;
    firstOffset = file.size() - 1 - (number - 1) * PROBE_BYTES;
    this.settings = settings;
    this.clock = clock;
  }

  @Override
  public void perform() {
    long buffer = Memory.allocate(1);
    try {
      for (int i = 0; buffer != 0 && i < READS && i * STEP_BYTES <= firstOffset; i++) {
        long start = clock.nanos();
        int count = file.source.readApart(firstOffset - i * STEP_BYTES, buffer, 1);
        long nanos = clock.nanos() - start;
        if (count > 0
            && settings.isSlow(nanos, 1)
            && (quickestNanos == 0 || nanos < quickestNanos)) {
          quickestNanos = nanos;
        }
      }
    } catch (IOException leftToTheApplication) {
      // Less is learned.
    } finally {
      Memory.free(buffer);
    }
  }

  @Override
  public void finish() {
    file.device.runWindow().recordProbe(quickestNanos);
  }
}
