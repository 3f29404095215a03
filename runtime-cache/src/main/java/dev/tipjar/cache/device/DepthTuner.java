package dev.tipjar.cache.device;

/**
 * Finds how many reads to keep in flight on a device of unknown build. It measures throughput at
 * one power of two at a time, and only while the depth is what holds reads back. A doubling must
 * buy a few percent to be kept, since depth delays demand reads and costs threads. Neighbouring
 * depths are tried again from time to time, as load and the device's other users change.
 */
final class DepthTuner {

  // Depths are powers of two. Two overlap a transfer with a seek, and each of 128 takes a thread.
  // The search starts halfway, so that any depth is at most three trials away.
  private static final int MIN_LEVEL = 1;
  private static final int FIRST_LEVEL = 4;
  private static final int MAX_LEVEL = 7;

  /** Just above the noise between two rounds. */
  private static final double WORTHWHILE_GAIN = 1.04;

  /** A trial at half the depth can halve the rate, which this keeps to a few percent in all. */
  private static final int ROUNDS_BETWEEN_TRIALS = 6;

  private final double[] bytesPerNano = new double[MAX_LEVEL + 1];
  private int level = FIRST_LEVEL;
  private int home = FIRST_LEVEL;
  private int rounds;
  private boolean tryDeeper;

  private int reads;
  private int heldBack;
  private long bytes;
  private long busyNanos;
  private long inFlightSum;

  int depth() {
    return 1 << level;
  }

  void startAt(int depth) {
    home = Math.max(MIN_LEVEL, Math.min(MAX_LEVEL, 31 - Integer.numberOfLeadingZeros(depth)));
    level = home;
  }

  /** Records a read that finished with {@code inFlight} outstanding, itself included. */
  void record(int length, long nanos, int inFlight, boolean othersWaited) {
    // Reads that were started at the previous depth say nothing about this one.
    if (++reads <= 0) {
      return;
    }
    bytes += length;
    busyNanos += nanos;
    inFlightSum += inFlight;
    heldBack += othersWaited ? 1 : 0;
    if (reads < Math.max(32, 2 * depth())) {
      return;
    }
    int before = level;
    if (heldBack * 2 > reads) {
      // Little's law, which leaves out the time when the program asked for nothing.
      endRound((double) bytes / Math.max(1, busyNanos) * inFlightSum / reads);
    }
    reads = level == before ? 0 : -(1 << Math.max(level, before));
    heldBack = 0;
    bytes = 0;
    busyNanos = 0;
    inFlightSum = 0;
  }

  private void endRound(double measured) {
    double known = bytesPerNano[level];
    bytesPerNano[level] = known == 0 ? measured : (known + measured) / 2;
    if (level != home) {
      endTrial();
    } else if (home < MAX_LEVEL && bytesPerNano[home + 1] == 0) {
      level = home + 1;
    } else if (++rounds >= ROUNDS_BETWEEN_TRIALS) {
      rounds = 0;
      boolean deeper = home == MIN_LEVEL || (tryDeeper && home < MAX_LEVEL);
      level = deeper ? home + 1 : home - 1;
      tryDeeper = !deeper;
    }
  }

  /** A trial that wins becomes the home depth, and the search goes on in its direction. */
  private void endTrial() {
    int deeper = Math.max(level, home);
    boolean depthPays = bytesPerNano[deeper] > bytesPerNano[deeper - 1] * WORTHWHILE_GAIN;
    if (depthPays == (level == deeper)) {
      home = level;
      tryDeeper = depthPays;
      rounds = ROUNDS_BETWEEN_TRIALS;
    }
    level = home;
  }
}
