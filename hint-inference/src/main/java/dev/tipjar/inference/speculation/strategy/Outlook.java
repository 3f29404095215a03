package dev.tipjar.inference.speculation.strategy;

/**
 * What usually follows a miss at one place in the code. After an iteration's last read come only
 * decompression and parsing, which are most of its instructions and lead to no hint.
 */
final class Outlook {
  private static final int TRIALS = 3;
  private static final int PROBE_INTERVAL = 64;
  private static final int MEMORY = 256;
  private static final int FULL_FUEL = 200_000;
  private static final int SPARE_FUEL = 2_000;

  /** A cautious figure for a JVM that has not finished compiling the interpreter. */
  private static final int NANOS_PER_INSTRUCTION = 30;

  private int tries;
  private int misses;
  private long instructions;
  private long reach;
  private int declined;

  /** Tells whether running on from here has cost less than the stalls that it found. */
  boolean isPromising(long stallNanos) {
    return tries < TRIALS || misses * stallNanos > instructions * NANOS_PER_INSTRUCTION;
  }

  /** Says yes now and then, so that a change is noticed. */
  boolean isProbeDue() {
    return ++declined % PROBE_INTERVAL == 0;
  }

  long fuel() {
    return misses < TRIALS || tries % PROBE_INTERVAL == 0
        ? FULL_FUEL
        : Math.min(FULL_FUEL, 2 * reach + SPARE_FUEL);
  }

  void record(boolean missedAgain, long used) {
    tries++;
    instructions += used;
    if (missedAgain) {
      misses++;
      reach = Math.max(reach, used);
    }
    if (tries == MEMORY) {
      tries /= 2;
      misses /= 2;
      instructions /= 2;
    }
  }
}
