package dev.tipjar.cache.strategy;

import dev.tipjar.cache.device.Device;
import dev.tipjar.cache.event.ReadEvent;

/** What help has done for the program on one mount. */
final class MountRecord {
  /** Following a miss takes some tens of microseconds, so this pays for several hundred. */
  private static final long ALLOWANCE_NANOS = 20_000_000;

  /** Help with reads in order must remove a tenth of their time; less is within the noise. */
  private static final double CLEAR_GAIN = 0.9;

  // Several readahead windows; and with help, several times what is in flight.
  static final long UNAIDED_SAMPLE_BYTES = 1 << 20;
  private static final long HELPED_SAMPLE_BYTES = 8 << 20;

  /** The figure with help is the mean of about so many samples. */
  private static final int MEMORY_SAMPLES = 4;

  /** Help that has lost is tried again after this many times the bytes of all earlier tries. */
  private static final int REST_PER_TRY = 4;

  /** What sending reads through the cache has saved and cost. */
  final Account account = new Account(ALLOWANCE_NANOS);

  /** The figures of the file that last needed storage, which the next one starts from. */
  RecentReads latest = new RecentReads();

  /** Whether new files are only watched, because the account was empty at the last choice. */
  volatile boolean watchesNewFiles;

  private long lastStallEndNanos;

  // The program's time in reads that are in order, for each byte; 0 until measured.
  private double unaidedNanos;
  private double helpedNanos;

  private boolean sampleIsHelped;
  private long settlingBytes;
  private long sampleBytes;
  private long sampleNanos;
  private long restBytes = HELPED_SAMPLE_BYTES;
  private long restLeftBytes;

  /** The record of a device, which is made if it has none. */
  static MountRecord of(Device device) {
    if (device.record instanceof MountRecord known) {
      return known;
    }
    MountRecord mount = new MountRecord();
    device.record = mount;
    return mount;
  }

  /** The time that a stall cost. Threads that wait side by side lose it only once. */
  long lostBy(ReadEvent stall) {
    long endNanos = stall.startNanos() + stall.nanos();
    long lost =
        lastStallEndNanos == 0
            ? stall.nanos()
            : Math.min(stall.nanos(), endNanos - lastStallEndNanos);
    lastStallEndNanos = lost > 0 ? endNanos : lastStallEndNanos;
    return Math.max(0, lost);
  }

  /** Records the program's progress through a long run of reads in order. */
  void recordInOrder(boolean helped, long bytes, long nanos) {
    if (helped != sampleIsHelped) {
      sampleIsHelped = helped;
      sampleBytes = 0;
      sampleNanos = 0;
      // Help takes a while to get ahead, and its lead outlasts it.
      settlingBytes = HELPED_SAMPLE_BYTES;
    }
    restLeftBytes -= bytes;
    if (settlingBytes > 0) {
      settlingBytes -= bytes;
      return;
    }
    sampleBytes += bytes;
    sampleNanos += nanos;
    if (sampleBytes < (helped || unaidedNanos > 0 ? HELPED_SAMPLE_BYTES : UNAIDED_SAMPLE_BYTES)) {
      return;
    }
    double sample = (double) sampleNanos / sampleBytes;
    if (helped) {
      // While help has been winning, one pause of the JVM must not end it.
      helpedNanos =
          helpedNanos == 0 || helpLoses()
              ? sample
              : helpedNanos + (sample - helpedNanos) / MEMORY_SAMPLES;
    } else {
      unaidedNanos = sample;
    }
    sampleBytes = 0;
    sampleNanos = 0;
    if (helped && helpLoses()) {
      restBytes *= REST_PER_TRY;
      restLeftBytes = restBytes;
    }
  }

  /** Whether reads in order do as well with no help. */
  boolean inOrderNeedsNoHelp() {
    return restLeftBytes > 0 && helpLoses();
  }

  private boolean helpLoses() {
    return unaidedNanos > 0 && helpedNanos > CLEAR_GAIN * unaidedNanos;
  }

  @Override
  public String toString() {
    return "a MiB in order takes "
        + Math.round(unaidedNanos * (1 << 20) / 1000)
        + " us unaided and "
        + Math.round(helpedNanos * (1 << 20) / 1000)
        + " us helped; the mount's account holds "
        + account.balanceNanos() / 1000
        + " us";
  }
}
