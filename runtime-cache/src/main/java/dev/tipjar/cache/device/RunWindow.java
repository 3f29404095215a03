package dev.tipjar.cache.device;

/**
 * Finds how many neighbouring reads of one file a mount should be sent at once.
 *
 * <p>A client that makes a request for each read gains from many. One that keeps a stream for each
 * descriptor gains nothing, and a read that arrives too far out of order restarts its stream, which
 * can cost thirty times the bytes. So the harmful case is never tried on the off chance. Reads go
 * one at a time until two tests have been passed:
 *
 * <ol>
 *   <li>In the time of one read far away, single reads in order deliver little. Otherwise the
 *       client streams by itself, and long runs are left to it. The wide readahead of large reads
 *       looks the same, but there two far reads through one descriptor overlap.
 *   <li>Four reads at once clearly beat one. This tells a stream on a slow link, where a restart
 *       wastes little.
 * </ol>
 *
 * <p>The limit is then lifted. After a failed test, or if progress falls well below that of single
 * reads, it closes, and the tests are made again ever more rarely. The cache's lock guards it.
 */
public final class RunWindow {

  /** The kernel's readahead blurs the gain from two at once, but not that from four. */
  private static final int TRIAL_READS = 4;

  /** Twice what the kernel's usual readahead, two windows of 128 KiB, gets from a round trip. */
  private static final double STREAMED_BYTES = 512 << 10;

  /** A client that has been seen to stream is believed down to this share of that. */
  private static final double STILL_STREAMED = 0.75;

  /** A busy machine can delay every read of a probe, so a close call gets this many probes. */
  private static final int PROBES_FOR_CLOSE_CALL = 3;

  // Against single reads: above the noise of one round, and far below it.
  private static final double CLEAR_GAIN = 1.25;
  private static final double COLLAPSE = 0.5;

  /** Streams deliver in bursts of up to a megabyte, so one stall accounts for that much. */
  private static final long BYTES_PER_STALL = 1 << 20;

  /** The rate of single reads is that of about so many recent bytes, to outlast one hiccup. */
  private static final double MEMORY_BYTES = 8 << 20;

  /** A busy machine can start the two reads of a pair far apart, so there is a second try. */
  private static final int PAIRS = 2;

  /**
   * A stream sends all that follows the first of a pair, which must be a small share of the file.
   */
  private static final int FILE_PER_PAIR = 64;

  /**
   * Two reads that queue end a latency apart. Two that overlap end within this share of one, even
   * if other traffic has delayed them both.
   */
  private static final double OVERLAPPING_GAP = 0.5;

  // A round holds at least one stall of a stream, or each place in a trial twice.
  private static final int SINGLE_ROUND = 4;
  private static final int PARALLEL_ROUND = 8;

  /** One pause of the JVM spoils all reads in flight, which are up to four rounds. */
  private static final int BAD_ROUNDS = 5;

  /** The latency of a far read is the mean of about so many. */
  private static final int SEEK_MEMORY = 8;

  // A test takes about three megabytes, which must become a small share of them.
  private static final long FIRST_REST_BYTES = 2 << 20;
  private static final long LONGEST_REST_BYTES = 1 << 30;
  private static final int REST_GROWTH = 4;

  /** A probe can cost a streaming client some megabytes, which must stay a small share. */
  private static final long BYTES_BETWEEN_PROBES = 256 << 20;

  private enum Mode {
    MEASURING,
    LEFT_TO_CLIENT,
    TRIAL,
    OPEN,
    CLOSED
  }

  private enum Probe {
    WANTED,
    UNDER_WAY,
    OVER
  }

  private Mode mode = Mode.MEASURING;
  private Probe probe = Probe.WANTED;
  private int probesMade;
  private long restBytes = FIRST_REST_BYTES;
  private long restLeftBytes;
  private int badRounds;

  private int pairsLeft = PAIRS;
  private boolean pairUnderWay;

  // The program's own large reads in order.
  private long largeBytes;
  private long largeNanos;

  /** The latency of a lone read far from any other; 0 if there has been none. */
  private double seekNanos;

  // Reads in order that were made one at a time, by the cache or by the program alone.
  private double singleBytes;
  private double singleNanos;
  private long bytesSinceStall = Long.MAX_VALUE / 2;

  // The round that is being measured.
  private int reads;
  private int slowReads;
  private double bytesTimesActive;
  private long nanos;

  /** How many reads of one run may be queued or in flight. */
  public int reads() {
    return mode == Mode.OPEN ? Integer.MAX_VALUE : mode == Mode.TRIAL ? TRIAL_READS : 1;
  }

  /** Whether a long run does best with no help at all. */
  public boolean isLeftToClient() {
    return mode == Mode.LEFT_TO_CLIENT;
  }

  /** Whether it is still finding out, for which every read of a run must be the cache's own. */
  public boolean isTesting() {
    return mode == Mode.MEASURING || mode == Mode.TRIAL;
  }

  /**
   * The number, from 1, of a far read that the caller should now time and {@linkplain #recordProbe
   * report}; or 0.
   */
  public int claimProbe() {
    if (probe != Probe.WANTED) {
      return 0;
    }
    probe = Probe.UNDER_WAY;
    return ++probesMade;
  }

  /** Records the far read that was asked for; 0 if it did not reach storage. */
  public void recordProbe(long readNanos) {
    probe = Probe.OVER;
    if (readNanos > 0 && (seekNanos == 0 || readNanos < seekNanos)) {
      seekNanos = (double) readNanos;
    }
    judgeSingleReads();
  }

  /**
   * The number, from 1, of a pair of far reads that the caller should now make together and
   * {@linkplain #recordPair report}; or 0.
   */
  public int claimPair(long fileBytes) {
    boolean affordable = pairDistanceBytes() <= fileBytes / FILE_PER_PAIR;
    if (mode != Mode.LEFT_TO_CLIENT
        || largeBytes == 0
        || !affordable
        || pairUnderWay
        || pairsLeft == 0) {
      return 0;
    }
    pairUnderWay = true;
    return pairsLeft--;
  }

  /** How far apart a pair must be, so that a stream cannot skip from one to the other in time. */
  public long pairDistanceBytes() {
    return (long) (2 * seekNanos * largeBytes / Math.max(1, largeNanos));
  }

  /** Records how long both reads of a pair took together, and each of them alone. */
  public void recordPair(long bothNanos, long quickerNanos, long slowerNanos) {
    pairUnderWay = false;
    double gapNanos = OVERLAPPING_GAP * seekNanos;
    boolean reachedStorage = 2 * quickerNanos > seekNanos;
    pairsLeft = slowerNanos - Math.max((double) quickerNanos, seekNanos) > gapNanos ? 0 : pairsLeft;
    boolean overlaps = reachedStorage && bothNanos - quickerNanos < gapNanos;
    if (overlaps && mode == Mode.LEFT_TO_CLIENT) {
      pairsLeft = 0;
      // The cache's single reads were answered by that readahead, and are no fair comparison.
      singleBytes = (double) largeBytes;
      singleNanos = (double) largeNanos;
      enter(Mode.OPEN, 0);
    }
  }

  /** Records a small read with no other near it or beside it, which makes a probe needless. */
  public void recordSeek(long readNanos) {
    probe = probe == Probe.WANTED ? Probe.OVER : probe;
    // A delay can only lengthen it, and would make any client seem to stream.
    double sample = seekNanos == 0 ? readNanos : Math.min((double) readNanos, 2 * seekNanos);
    seekNanos +=
        (sample - seekNanos) / (seekNanos == 0 || sample < seekNanos / 2 ? 1 : SEEK_MEMORY);
  }

  /**
   * Records bytes in order that the program read with no help, in so many calls and so much time.
   */
  public void recordUnaided(long bytes, long calls, long readNanos, boolean slow) {
    // The kernel sends the parts of a large read together, so any client would seem to stream.
    if (bytes > calls * STREAMED_BYTES / 2) {
      largeBytes += bytes;
      largeNanos += readNanos;
    } else {
      addSingle(bytes, readNanos, slow);
      judgeSingleReads();
    }
    progress(bytes);
  }

  /**
   * Records a read of the cache's that continued a run.
   *
   * @param slow whether it waited for storage
   * @param atStart the run's reads under way as it began, itself included
   * @param active the same as it ended
   * @param othersWaited whether the window was holding reads back
   */
  public void record(
      int length, long readNanos, boolean slow, int atStart, int active, boolean othersWaited) {
    // With nothing waiting, the client and the kernel have had time to get ahead by themselves.

    if (reads() == 1 && othersWaited && atStart == 1 && active == 1) {
      reads += addSingle(length, readNanos, slow) ? 1 : 0;
      judgeSingleReads();
    } else if (reads() > 1 && Math.min(atStart, active) >= TRIAL_READS) {
      slowReads += slow ? 1 : 0;
      bytesTimesActive += (double) length * Math.min(atStart, active);
      nanos += readNanos;
      if (++reads == PARALLEL_ROUND) {
        judgeParallelReads();
      }
    }

    progress(length);
  }

  /** Returns whether it counted. Bytes that have long come quickly were in memory all along. */
  private boolean addSingle(long bytes, long readNanos, boolean slow) {
    bytesSinceStall = slow ? 0 : bytesSinceStall + bytes;
    if (bytesSinceStall > BYTES_PER_STALL) {
      return false;
    }
    double kept = Math.max(0, 1 - bytes / MEMORY_BYTES);
    singleBytes = singleBytes * kept + bytes;
    singleNanos = singleNanos * kept + readNanos;
    return true;
  }

  private void judgeSingleReads() {
    double bytesPerSeek = singleRate() * seekNanos;
    if (mode == Mode.LEFT_TO_CLIENT && bytesPerSeek < STILL_STREAMED * STREAMED_BYTES) {
      enter(Mode.MEASURING, 0);
    } else if (mode == Mode.MEASURING && reads >= SINGLE_ROUND && probe == Probe.OVER) {
      boolean streams = bytesPerSeek > STREAMED_BYTES;
      // Single reads could not undo a wrong verdict that is this close.
      boolean closeCall = streams && STILL_STREAMED * bytesPerSeek < STREAMED_BYTES;
      if (closeCall && probesMade < PROBES_FOR_CLOSE_CALL) {
        probe = Probe.WANTED;
      } else {
        enter(streams ? Mode.LEFT_TO_CLIENT : Mode.TRIAL, BYTES_BETWEEN_PROBES);
      }
    }
  }

  private void judgeParallelReads() {
    double gain = bytesTimesActive / Math.max(1, nanos) / singleRate();
    if (2 * slowReads < reads) {
      // Reads that the kernel or the client had ready say nothing of the server.
      enter(mode, 0);
    } else if (gain >= (mode == Mode.TRIAL ? CLEAR_GAIN : COLLAPSE)) {
      badRounds = 0;
      enter(Mode.OPEN, 0);
    } else if (mode == Mode.OPEN && ++badRounds < BAD_ROUNDS) {
      enter(Mode.OPEN, 0);
    } else {
      enter(Mode.CLOSED, restBytes);
      restBytes = Math.min(LONGEST_REST_BYTES, REST_GROWTH * restBytes);
    }
  }

  /** Counts bytes of runs, whoever read them, towards the end of a rest. */
  private void progress(long bytes) {
    restLeftBytes -= bytes;
    if (restLeftBytes <= 0 && mode == Mode.CLOSED) {
      enter(Mode.MEASURING, 0);
    } else if (restLeftBytes <= 0 && mode == Mode.LEFT_TO_CLIENT) {
      // The far read may have been measured wrongly.
      probe = probe == Probe.OVER ? Probe.WANTED : probe;
      restLeftBytes = LONGEST_REST_BYTES;
    }
  }

  private double singleRate() {
    return singleBytes / Math.max(1, singleNanos);
  }

  private void enter(Mode next, long forBytes) {

    mode = next;
    restLeftBytes = forBytes;
    reads = 0;
    slowReads = 0;
    bytesTimesActive = 0;
    nanos = 0;
  }
}
