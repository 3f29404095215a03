package dev.tipjar.cache.device;

/**
 * Finds how many neighbouring reads of one file a mount should be sent at once.
 *
 * <p>A client that makes a request for each read gains from many. One that keeps a stream for each
 * descriptor gains nothing, and a read that arrives too far out of order restarts its stream, which
 * can cost thirty times the bytes. So the harmful case is never tried on the off chance. A
 * <i>climb</i> measures one read at a time, then two, then four, and lifts the limit only if both
 * doublings clearly paid. Otherwise the window rests where it did best, and climbs again later. A
 * window under which progress falls well below that of single reads closes at once.
 *
 * <p>The cache's lock guards it.
 */
public final class RunWindow {
  private static final int WIDEST_TRIAL = 4;
  private static final int OPEN = Integer.MAX_VALUE;

  /** Halfway, as a ratio, between no gain from a doubling and the full gain. */
  private static final double CLEAR_GAIN = 1.4;

  private static final double SOME_GAIN = 1.1;
  private static final double COLLAPSE = 0.5;

  private static final int SHORTEST_ROUND = 3;
  private static final int LONGEST_ROUND = 8;
  private static final int FIRST_REST_ROUNDS = 4;
  private static final int LONGEST_REST_ROUNDS = 256;

  private int window = 1;
  private boolean climbing = true;
  private int restRounds = FIRST_REST_ROUNDS;
  private int roundsLeft;

  // Bytes in a nanosecond, with one read at a time and at the climb's previous step.
  private double singleRate;
  private double previousRate;

  // The round that is being measured.
  private int reads;
  private int slowReads;
  private double bytesTimesActive;
  private long nanos;

  /** How many reads of one run may be queued or in flight. */
  public int reads() {
    return window;
  }

  /**
   * Records a read that continued a run.
   *
   * @param slow whether it waited for storage
   * @param active the run's reads in flight as it ended, itself included
   * @param othersWaited whether the window was holding reads back
   */
  public void record(int length, long readNanos, boolean slow, int active, boolean othersWaited) {
    if (window == OPEN ? active < WIDEST_TRIAL : !othersWaited || active != window) {
      return;
    }
    slowReads += slow ? 1 : 0;
    bytesTimesActive += (double) length * active;
    nanos += readNanos;
    if (++reads >= Math.max(SHORTEST_ROUND, Math.min(LONGEST_ROUND, 2L * window))) {
      // Reads that the client had ready say nothing of its server.
      if (2 * slowReads >= reads) {
        endRound(bytesTimesActive / Math.max(1, nanos));
      }
      reads = 0;
      slowReads = 0;
      bytesTimesActive = 0;
      nanos = 0;
    }
  }

  private void endRound(double rate) {
    if (window > 1 && rate < COLLAPSE * singleRate) {
      rest(1);
    } else if (climbing) {
      climb(rate);
    } else if (window != OPEN && --roundsLeft <= 0) {
      climbing = true;
      window = 1;
    }
  }

  private void climb(double rate) {
    singleRate = window == 1 ? rate : singleRate;
    if (window > 1 && rate < CLEAR_GAIN * previousRate) {
      rest(rate < SOME_GAIN * previousRate ? window / 2 : window);
    } else if (window == WIDEST_TRIAL) {
      climbing = false;
      window = OPEN;
    } else {
      window *= 2;
    }
    previousRate = rate;
  }

  private void rest(int at) {
    window = at;
    climbing = false;
    roundsLeft = restRounds;
    restRounds = Math.min(LONGEST_REST_ROUNDS, 2 * restRounds);
  }
}
