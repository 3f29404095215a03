package dev.tipjar.cache.device;

/**
 * Finds out whether a device is slower for being read in parallel. One spinning disk is: large
 * reads that overtake each other turn a stream into seeks. So when such reads come no faster than
 * single ones could, a few are made one at a time, and that goes on for a while if it is clearly
 * better.
 */
final class SerialReadTrial {
  /** Smaller reads are compared with nothing, since their rate depends on their size. */
  private static final int SMALLEST_BYTES = 128 << 10;

  // Small samples, since the wrong mode may be many times slower; so the gain must be clear.
  private static final int PARALLEL_SAMPLE = 6;
  private static final int SERIAL_SAMPLE = 4;
  private static final double CLEARLY = 1.25;

  /** A trial takes a dozen reads, which must be a small share of this. */
  private static final long PARALLEL_TERM_NANOS = 8_000_000_000L;

  /**
   * Short, since a pause of the JVM can bring the verdict about. Each one in a row lasts longer.
   */
  private static final long FIRST_TERM_NANOS = 400_000_000;

  private static final int TERM_GROWTH = 16;
  private static final long LONGEST_TERM_NANOS = 64_000_000_000L;

  /** A trial ends after so many reads, even if too few of them were large. */
  private static final int LONGEST_TRIAL = 12;

  /** It is given up after so many in company: the program's own reads leave no order to keep. */
  private static final int MOST_CROWDED_READS = 64;

  private enum Mode {
    PARALLEL,
    TRIAL,
    SERIAL
  }

  private Mode mode = Mode.PARALLEL;

  /** The quickest read that had the device to itself; 0 until there has been one. */
  private long loneNanos;

  private long lastEnd;
  private double parallelRate;
  private long termNanos = FIRST_TERM_NANOS;

  /** How much longer the device must be busy before the last verdict is questioned. */
  private long termLeftNanos;

  private boolean wasSuspect;
  private int trialReads;
  private int crowdedReads;
  private int reads;
  private long bytes;
  private long busyNanos;

  /** Whether reads should be made one at a time. */
  boolean isSerial() {
    return mode != Mode.PARALLEL;
  }

  /**
   * Records a read of storage that has just ended with {@code inFlight} outstanding, itself too.
   */
  void record(int length, long nanos, int inFlight, long now) {
    long gap = Math.max(1, Math.min(nanos, now - lastEnd));
    lastEnd = now;
    if (inFlight == 1 && gap == nanos) {
      loneNanos = loneNanos == 0 ? nanos : Math.min(loneNanos, nanos);
    }
    if (termLeftNanos > 0) {
      termLeftNanos -= gap;
      mode = termLeftNanos > 0 ? mode : Mode.PARALLEL;
    } else if (mode == Mode.PARALLEL) {
      recordParallel(length, gap, inFlight);
    } else if (inFlight == 1) {
      recordTrial(length, gap);
    } else if (++crowdedReads == MOST_CROWDED_READS) {
      conclude(false);
    }
  }

  private void recordParallel(int length, long gap, int inFlight) {
    if (inFlight > 1 && add(length, gap) == PARALLEL_SAMPLE) {
      parallelRate = (double) bytes / busyNanos;
      boolean suspect = busyNanos / reads > loneNanos;
      // The first large reads are slow anywhere, since their threads have to be started.
      mode = suspect && wasSuspect ? Mode.TRIAL : Mode.PARALLEL;
      wasSuspect = suspect;
      trialReads = 0;
      crowdedReads = 0;
      startSample();
    }
  }

  /** The first read was started among others, and the second must seek back into place. */
  private void recordTrial(int length, long gap) {
    if ((++trialReads > 2 && add(length, gap) == SERIAL_SAMPLE) || trialReads == LONGEST_TRIAL) {
      conclude(reads > 0 && (double) bytes / busyNanos > CLEARLY * parallelRate);
    }
  }

  private void conclude(boolean better) {
    mode = better ? Mode.SERIAL : Mode.PARALLEL;
    termLeftNanos = better ? termNanos : PARALLEL_TERM_NANOS;
    termNanos = better ? Math.min(LONGEST_TERM_NANOS, TERM_GROWTH * termNanos) : FIRST_TERM_NANOS;
    startSample();
  }

  private int add(int length, long gap) {
    if (length >= SMALLEST_BYTES) {
      reads++;
      bytes += length;
      busyNanos += gap;
    }
    return reads;
  }

  private void startSample() {
    reads = 0;
    bytes = 0;
    busyNanos = 0;
  }
}
