package dev.tipjar.cache.device;

/**
 * Finds how many neighbouring reads of one file a mount should be sent at once.
 *
 * <p>A client that makes a request for each read gains from many. One that keeps a stream for each
 * descriptor gains nothing, and a read that arrives too far out of order restarts its stream, which
 * can cost thirty times the bytes. So the harmful case is never tried on the off chance. A
 * <i>climb</i> starts with one read at a time, and must pass two tests:
 *
 * <ol>
 *   <li>In the time of one read far away, single reads in order deliver little. Otherwise the
 *       client streams by itself, and long runs are left to it.
 *   <li>Two reads at once clearly beat one, and four beat two. This tells a stream on a slow link.
 * </ol>
 *
 * <p>The limit is then lifted. After a failed test the window rests where it did best, and climbs
 * again ever more rarely. One under which progress falls well below that of single reads closes.
 *
 * <p>The cache's lock guards all but {@link #isLeftToClient}.
 */
public final class RunWindow {
  private static final int WIDEST_TRIAL = 4;
  private static final int OPEN = Integer.MAX_VALUE;

  /** Twice what the kernel's usual readahead, two windows of 128 KiB, gets from a round trip. */
  private static final double STREAMED_BYTES = 512 << 10;

  /** Halfway, as a ratio, between no gain from a doubling and the full gain. */
  private static final double CLEAR_GAIN = 1.4;

  private static final double SOME_GAIN = 1.1;
  private static final double COLLAPSE = 0.5;

  private static final int SHORTEST_ROUND = 3;
  private static final int LONGEST_ROUND = 8;
  private static final int SEEK_MEMORY = 8;
  private static final long FIRST_REST_BYTES = 2 << 20;
  private static final long LONGEST_REST_BYTES = 1 << 30;
  private static final int REST_GROWTH = 4;

  /** A probe can cost a streaming client some megabytes, which must stay a small share. */
  private static final long BYTES_BETWEEN_PROBES = 256 << 20;

  private enum Probe {
    WANTED,
    UNDER_WAY,
    OVER
  }

  private int window = 1;
  private boolean climbing = true;
  private volatile boolean leftToClient;
  private long restBytes = FIRST_REST_BYTES;
  private long restLeftBytes;
  private Probe probe = Probe.WANTED;

  /** The latency of a lone read far from any other; 0 if there has been none. */
  private double seekNanos;

  // Bytes in a nanosecond, with one read at a time and at the climb's previous step.
  private double singleRate;
  private double previousRate;

  /** Delays only ever lower a rate, so the best that single reads have done tells most. */
  private double bestSingleRate;

  // The round that is being measured.
  private int reads;
  private int slowReads;
  private double bytesTimesActive;
  private long nanos;

  /** How many reads of one run may be queued or in flight. */
  public int reads() {
    return window;
  }

  /** Whether a long run does best with no help at all. Needs no lock. */
  public boolean isLeftToClient() {
    return leftToClient;
  }

  /** Whether the caller should now time a far read, and {@linkplain #recordProbe report} it. */
  public boolean claimProbe() {
    boolean claimed = probe == Probe.WANTED;
    probe = claimed ? Probe.UNDER_WAY : probe;
    return claimed;
  }

  /** Records the far read that was asked for; 0 if it did not reach storage. */
  public void recordProbe(long readNanos) {
    probe = Probe.OVER;
    if (readNanos > 0 && (seekNanos == 0 || readNanos < seekNanos)) {
      seekNanos = (double) readNanos;
    }
    leftToClient = isStreamed();
    if (climbing && window == 1 && singleRate > 0) {
      climb(singleRate);
      startRound();
    }
  }

  /** Records a small read with no other near it or beside it, which makes a probe needless. */
  public void recordSeek(long readNanos) {
    probe = probe == Probe.WANTED ? Probe.OVER : probe;
    seekNanos += (readNanos - seekNanos) / (seekNanos == 0 ? 1 : SEEK_MEMORY);
  }

  /** Records bytes of a run, whoever read them. They are what a rest is counted in. */
  public void recordProgress(long bytes) {
    restLeftBytes -= bytes;
    if (climbing || window == OPEN || restLeftBytes > 0) {
      return;
    } else if (leftToClient) {
      // Only the far read can have been measured wrongly.
      probe = probe == Probe.OVER ? Probe.WANTED : probe;
      rest(1);
    } else {
      climbing = true;
      window = 1;
      startRound();
    }
  }

  /**
   * Records a read that continued a run.
   *
   * @param slow whether it waited for storage
   * @param atStart the run's reads under way as it began, itself included
   * @param active the same as it ended
   * @param othersWaited whether the window was holding reads back
   */
  public void record(
      int length, long readNanos, boolean slow, int atStart, int active, boolean othersWaited) {
    // A read that saw the window change would give one width credit for another.
    boolean atFullWidth = othersWaited && atStart == window && active == window;
    if (window == OPEN ? active >= WIDEST_TRIAL : atFullWidth) {
      slowReads += slow ? 1 : 0;
      bytesTimesActive += (double) length * active;
      nanos += readNanos;
      if (++reads >= Math.max(SHORTEST_ROUND, Math.min(LONGEST_ROUND, 2L * window))) {
        endRound();
      }
    }
    recordProgress(length);
  }

  private void endRound() {
    double rate = bytesTimesActive / Math.max(1, nanos);
    // Reads that the kernel or the client had ready say nothing of the server.
    if (2 * slowReads >= reads) {
      bestSingleRate = window == 1 ? Math.max(bestSingleRate, rate) : bestSingleRate;
      if (window > 1 && rate < COLLAPSE * Math.max(singleRate, COLLAPSE * bestSingleRate)) {
        rest(1);
      } else if (climbing) {
        climb(rate);
      } else if (window == 1) {
        leftToClient = isStreamed();
      }
    }
    startRound();
  }

  private void climb(double rate) {
    if (window == 1) {
      singleRate = rate;
      leftToClient = isStreamed();
      if (leftToClient) {
        restBytes = Math.max(restBytes, BYTES_BETWEEN_PROBES);
        rest(1);
      } else if (probe == Probe.OVER) {
        window = 2;
      }
    } else if (rate < CLEAR_GAIN * previousRate) {
      rest(rate < SOME_GAIN * previousRate ? window / 2 : window);
    } else if (window < WIDEST_TRIAL) {
      window *= 2;
    } else {
      climbing = false;
      window = OPEN;
    }
    previousRate = rate;
  }

  private boolean isStreamed() {
    return bestSingleRate * seekNanos > STREAMED_BYTES;
  }

  private void rest(int at) {
    window = at;
    climbing = false;
    restLeftBytes = restBytes;
    restBytes = Math.min(LONGEST_REST_BYTES, REST_GROWTH * restBytes);
  }

  private void startRound() {
    reads = 0;
    slowReads = 0;
    bytesTimesActive = 0;
    nanos = 0;
  }
}
