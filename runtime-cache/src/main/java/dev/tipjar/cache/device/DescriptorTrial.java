package dev.tipjar.cache.device;

/**
 * Finds out how a mount serves scattered reads of one file best: together through one descriptor,
 * together through one each, or one at a time.
 *
 * <p>It watches the <i>gap</i> from the end of one read to the end of the next. Most clients
 * overlap any number through one descriptor, and the gaps are short. Where each gap is a whole
 * latency, the reads are queueing. A descriptor for each is then tried, and kept if it clearly
 * beats both that and single reads. Otherwise they are made one at a time and in order, as the
 * application would. Either verdict is tested again, ever more rarely.
 *
 * <p>The cache's lock guards all but {@link #poorGapNanos}.
 */
public final class DescriptorTrial {
  /** With this many others in flight, a client that overlaps reads ends three in one latency. */
  private static final int COMPANY = 2;

  // Few, since on a client that queues them each one delays the application by a latency.
  private static final int READS_IN_TEST = 4;
  private static final int READS_IN_TRIAL = 8;

  /** Reads hardly overlap unless they end this many times as often as single ones. */
  private static final int OVERLAP = 2;

  /** A read that is this many times quicker than the one before it made no request. */
  private static final int READY_RATIO = 8;

  /** A read that has waited for another takes two latencies, and one that has not takes one. */
  private static final double QUEUED_LATENCY = 1.5;

  /** Reads must be seen to queue for longer than a busy machine keeps a thread from running. */
  private static final long CONVINCING_NANOS = 60_000_000;

  /** Above the noise of so small a sample. */
  private static final double CLEAR_GAIN = 1.25;

  // Samples are as small as allows dropping the odd values, since each read may be a dear one.
  private static final int SHORT_SAMPLE = 4;
  private static final int LONG_SAMPLE = 12;
  private static final int LONE_SAMPLE = 3;
  private static final int GAP_MEMORY = 4;

  /** The application's own reads can keep a measurement from coming about. It then ends. */
  private static final int LONGEST_MEASUREMENT = 64;

  // Testing a verdict takes about a dozen reads, which must become a small share of them.
  private static final int FIRST_TERM_READS = 32;
  private static final int LONGEST_TERM_READS = 1 << 16;
  private static final int TERM_GROWTH = 4;

  private enum Mode {
    /** A few reads share a descriptor, to see whether they queue. */
    TESTING,
    SHARED,
    /**
     * They seem to queue. One at a time they show their latency, which costs nothing if they do.
     */
    CONFIRMING,
    TRIAL,
    ONE_EACH,
    ONE_AT_A_TIME
  }

  private Mode mode = Mode.TESTING;
  private Mode lastVerdict = Mode.TESTING;
  private volatile long poorGapNanos;
  private long lastEndNanos;
  private long usualNanos;

  /** For how long reads through one descriptor have seemed to queue. */
  private long queuedNanos;

  private int termReads;
  private int readsLeft;

  /** The latest latencies of reads that had their file to themselves. */
  private final long[] lone = new long[LONE_SAMPLE];

  private long loneReads;
  private int confirmations;

  // Mean gaps: through one descriptor, and under the present verdict.
  private double sharedGapNanos;
  private double meanGapNanos;

  /** Whether the present verdict rests on reads that were seen to overlap. */
  private boolean restsOnOverlap;

  // The sample that is being taken.
  private int gaps;
  private long gapsNanos;
  private long longestGapNanos;
  private long shortestGapNanos = Long.MAX_VALUE;

  /** Whether a scattered read that starts now should have a descriptor to itself. */
  public boolean wantsOneEach() {
    return mode == Mode.TRIAL || mode == Mode.ONE_EACH;
  }

  /** Whether reads through one descriptor have been seen to wait for each other. */
  public boolean queuesReads() {
    return wantsOneEach() || mode == Mode.ONE_AT_A_TIME || poorGapNanos > 0;
  }

  /** How many reads, each somewhere else in one file, may be queued or in flight. */
  public int readsPerFile() {
    return switch (mode) {
      case CONFIRMING, ONE_AT_A_TIME -> 1;
      case TESTING -> READS_IN_TEST;
      case TRIAL -> READS_IN_TRIAL;
      case ONE_EACH -> poorGapNanos > 0 ? READS_IN_TRIAL : 2 * READS_IN_TRIAL;
      case SHARED -> Integer.MAX_VALUE;
    };
  }

  /** What each scattered read costs where they hardly overlap; otherwise 0. Needs no lock. */
  public long poorGapNanos() {
    return poorGapNanos;
  }

  /**
   * Records a scattered read that waited for storage and has just ended.
   *
   * @param others the reads elsewhere in its file that have not ended
   * @param othersApart those of them that have descriptors of their own
   */
  public void record(long nanos, long nowNanos, int others, int othersApart) {
    if (nanos * READY_RATIO < usualNanos) {
      // A stream had its bytes at hand. If the storage has become that quick, this soon ends.
      usualNanos -= usualNanos / GAP_MEMORY;
      return;
    }
    usualNanos = nanos;
    long gap = lastEndNanos == 0 ? nanos : Math.min(nanos, nowNanos - lastEndNanos);
    lastEndNanos = nowNanos;
    readsLeft = Math.max(0, readsLeft - 1);
    // The first read of all had the device to itself when it began.
    if ((others == 0 && gap == nanos && !wantsOneEach()) || loneReads == 0) {
      lone[(int) (loneReads++ % LONE_SAMPLE)] = nanos;
    }
    if (counts(others, othersApart)) {
      if (others > 0 && nanos < QUEUED_LATENCY * quickestLoneNanos()) {
        // It waited for no other read, so a long gap is the agent's own delay in starting them.
        gap = Math.min(gap, nanos / (others + 1));
      }
      gaps++;
      gapsNanos += gap;
      longestGapNanos = Math.max(longestGapNanos, gap);
      shortestGapNanos = Math.min(shortestGapNanos, gap);
    }
    if (mode == Mode.CONFIRMING) {
      confirm(others == 0);
    } else if (gaps == (mode == Mode.TESTING ? SHORT_SAMPLE : LONG_SAMPLE)) {
      // One gap may be a pause of the JVM, and one a read that the client had nearly ready.
      judge((double) (gapsNanos - longestGapNanos - shortestGapNanos) / (gaps - 2));
      startSample();
    } else if (mode == Mode.TRIAL && readsLeft == 0) {
      endTrial(Double.MAX_VALUE);
    }
  }

  private boolean counts(int others, int othersApart) {
    return switch (mode) {
      case TESTING, SHARED -> others >= COMPANY && othersApart == 0;
      // The application's own read is the one that may be on the shared descriptor.
      case TRIAL, ONE_EACH -> othersApart >= COMPANY && others - othersApart <= 1;
      case ONE_AT_A_TIME -> true;
      case CONFIRMING -> false;
    };
  }

  private void judge(double gapNanos) {
    if (mode == Mode.SHARED && restsOnOverlap && gapNanos * CLEAR_GAIN >= loneNanos()) {
      // None of a whole sample overlapped, so the verdict was wrong or no longer holds.
      readsLeft = 0;
    }
    if (mode == Mode.TRIAL) {
      endTrial(gapNanos);
    } else if (readsLeft > 0) {
      // Reads tend to end in bunches, so one sample must not undo a verdict.
      setGap(meanGapNanos + (gapNanos - meanGapNanos) / GAP_MEMORY);
    } else if (mode != Mode.TESTING && mode != Mode.SHARED) {
      mode = Mode.TESTING;
    } else if (gapNanos * OVERLAP < quickestLoneNanos()) {
      mode = Mode.SHARED;
      queuedNanos = 0;
      setGap(gapNanos);
    } else if ((queuedNanos += gapsNanos - longestGapNanos) >= CONVINCING_NANOS) {
      queuedNanos = 0;
      mode = Mode.CONFIRMING;
      sharedGapNanos = gapNanos;
      readsLeft = LONGEST_MEASUREMENT;
      confirmations = 0;
    }
  }

  /**
   * The last of its reads tells of the poor gap, and leaves a sweep time to start before a trial.
   */
  private void confirm(boolean alone) {
    confirmations += alone ? 1 : 0;
    if (readsLeft == 0
        || (confirmations >= LONE_SAMPLE && sharedGapNanos * OVERLAP < loneNanos())) {
      settle(Mode.SHARED, sharedGapNanos);
    } else if (confirmations == LONE_SAMPLE) {
      setGap(sharedGapNanos);
    } else if (confirmations > LONE_SAMPLE) {
      mode = Mode.TRIAL;
      readsLeft = LONGEST_MEASUREMENT;
    }
  }

  /** The plainest way wins unless another is clearly better. */
  private void endTrial(double gapNanos) {
    double singleNanos = (double) loneNanos();
    if (gapNanos * CLEAR_GAIN < Math.min(sharedGapNanos, singleNanos)) {
      settle(Mode.ONE_EACH, gapNanos);
    } else if (sharedGapNanos * CLEAR_GAIN < singleNanos) {
      settle(Mode.SHARED, sharedGapNanos);
    } else {
      settle(Mode.ONE_AT_A_TIME, singleNanos);
    }
  }

  /** A verdict that repeats the last one stands for longer. */
  private void settle(Mode verdict, double gapNanos) {
    termReads =
        verdict == lastVerdict
            ? Math.min(LONGEST_TERM_READS, TERM_GROWTH * termReads)
            : FIRST_TERM_READS;
    readsLeft = termReads;
    mode = verdict;
    lastVerdict = verdict;
    restsOnOverlap = verdict == Mode.SHARED && gapNanos * OVERLAP < loneNanos();
    setGap(gapNanos);
    startSample();
  }

  private void setGap(double gapNanos) {
    meanGapNanos = gapNanos;
    // Under a shared descriptor a long gap is for the next confirmation to explain.
    boolean poor = mode != Mode.SHARED && gapNanos * OVERLAP * CLEAR_GAIN >= loneNanos();
    poorGapNanos = poor ? (long) gapNanos : 0;
  }

  private void startSample() {
    gaps = 0;
    gapsNanos = 0;
    longestGapNanos = 0;
    shortestGapNanos = Long.MAX_VALUE;
  }

  /** The median of the three. */
  private long loneNanos() {
    return Math.max(Math.min(lone[0], lone[1]), Math.min(Math.max(lone[0], lone[1]), lone[2]));
  }

  /** It may be an oddity, so it can only cast doubt. */
  private long quickestLoneNanos() {
    long quickest = Long.MAX_VALUE;
    for (int i = 0; i < Math.min(LONE_SAMPLE, loneReads); i++) {
      quickest = Math.min(quickest, lone[i]);
    }
    return quickest;
  }
}
