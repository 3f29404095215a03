package dev.tipjar.cache;

import dev.tipjar.cache.memory.Memory;
import java.io.IOException;

/**
 * Times reads far from a run, for the device's {@link dev.tipjar.cache.device.RunWindow}. They take
 * single bytes near the file's end through another descriptor, so that a client which streams
 * neither restarts the run's stream nor has much more to send.
 */
final class SeekProbe implements Runnable {
  /** The first also opens the descriptor, and a delay can lengthen any, so the quickest counts. */
  private static final int READS = 3;

  /** Each is this far before the last, where no readahead has been. */
  private static final long STEP_BYTES = 64 << 10;

  private final Core core;
  private final CachedFile file;

  SeekProbe(Core core, CachedFile file) {
    this.core = core;
    this.file = file;
  }

  @Override
  public void run() {
    long buffer = Memory.allocate(1);
    long quickest = 0;
    try {
      for (int i = 0; buffer != 0 && i < READS && i * STEP_BYTES < file.size(); i++) {
        long start = core.clock.nanos();
        int count = file.source.readApart(file.size() - 1 - i * STEP_BYTES, buffer, 1);
        long nanos = core.clock.nanos() - start;
        if (count > 0 && core.isSlow(nanos, 1) && (quickest == 0 || nanos < quickest)) {
          quickest = nanos;
        }
      }
    } catch (IOException leftToTheApplication) {
      // Less is learned.
    } finally {
      Memory.free(buffer);
    }
    synchronized (core) {
      file.device.runWindow().recordProbe(quickest);
    }
    core.schedule();
  }
}
