package dev.tipjar.cache.device;

/**
 * Finds out whether scattered reads of one file should share a descriptor or have one each. Most
 * clients serve any number through one. Where reads that were sent together end one after another,
 * each a whole latency later, a descriptor for each is tried, and kept if reads then end clearly
 * more often. A server that is simply busy gains nothing by it, and is tried ever more rarely.
 *
 * <p>The cache's lock guards it.
 */
public final class DescriptorTrial {
  /** With this many others in flight, a client that overlaps reads ends three in one latency. */
  private static final int COMPANY = 2;

  private static final double QUEUEING_GAP_PER_LATENCY = 0.7;
  private static final double CLEAR_GAIN = 1.2;
  private static final int SHARED_SAMPLE = 3;
  private static final int TRIAL_SAMPLE = 16;

  /** A trial in which the reads never had company is given up after so many. */
  private static final int LONGEST_TRIAL = 256;

  private static final int FIRST_REST_READS = 128;
  private static final int LONGEST_REST_READS = 1 << 16;
  private static final int LATENCY_MEMORY = 8;

  private enum Mode {
    SHARED,
    TRIAL,
    ONE_EACH
  }

  private Mode mode = Mode.SHARED;

  /** The mean latency of reads that had their file to themselves; 0 until there has been one. */
  private double loneNanos;

  private double sharedGapNanos;
  private boolean wasQueueing;
  private long lastEndNanos;
  private int restReads = FIRST_REST_READS;
  private int readsLeft;
  private int samples;
  private long gapsNanos;

  /** Whether a scattered read that starts now should have a descriptor to itself. */
  public boolean wantsOneEach() {
    return mode != Mode.SHARED;
  }

  /**
   * Records a scattered read that waited for storage and has just ended.
   *
   * @param others the reads elsewhere in its file that have not ended
   * @param othersApart those of them that have descriptors of their own
   */
  public void record(long nanos, long nowNanos, int others, int othersApart) {
    long gap = lastEndNanos == 0 ? nanos : Math.min(nanos, nowNanos - lastEndNanos);
    lastEndNanos = nowNanos;
    if (loneNanos == 0 || (others == 0 && gap == nanos)) {
      loneNanos += (nanos - loneNanos) / (loneNanos == 0 ? 1 : LATENCY_MEMORY);
    }
    if (mode == Mode.SHARED && --readsLeft < 0 && others >= COMPANY) {
      readsLeft = 0;
      recordShared(gap);
    } else if (mode == Mode.TRIAL) {
      // The application's own read is the one that may still be on the shared descriptor.
      recordTrial(gap, othersApart >= COMPANY && others - othersApart <= 1);
    }
  }

  private void recordShared(long gap) {
    gapsNanos += gap;
    if (++samples == SHARED_SAMPLE) {
      sharedGapNanos = takeMeanGap();
      if (sharedGapNanos >= QUEUEING_GAP_PER_LATENCY * loneNanos && wasQueueing) {
        mode = Mode.TRIAL;
        readsLeft = LONGEST_TRIAL;
      }
      // One pause of the JVM or of the server must not start a trial.
      wasQueueing = sharedGapNanos >= QUEUEING_GAP_PER_LATENCY * loneNanos;
    }
  }

  private void recordTrial(long gap, boolean counts) {
    gapsNanos += counts ? gap : 0;
    samples += counts ? 1 : 0;
    if (samples == TRIAL_SAMPLE || --readsLeft == 0) {
      boolean pays = samples == TRIAL_SAMPLE && takeMeanGap() * CLEAR_GAIN < sharedGapNanos;
      mode = pays ? Mode.ONE_EACH : Mode.SHARED;
      samples = 0;
      gapsNanos = 0;
      readsLeft = restReads;
      restReads = Math.min(LONGEST_REST_READS, 4 * restReads);
    }
  }

  private double takeMeanGap() {
    double mean = (double) gapsNanos / samples;
    samples = 0;
    gapsNanos = 0;
    return mean;
  }
}
