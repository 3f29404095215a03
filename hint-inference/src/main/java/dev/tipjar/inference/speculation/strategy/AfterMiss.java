package dev.tipjar.inference.speculation.strategy;

/**
 * What usually follows a miss at one place in the code. After an iteration's last read come only
 * decompression and parsing, which are most of its instructions and lead to no hint.
 */
final class AfterMiss {
  private static final int TRIALS = 6;
  private static final int PROBE_INTERVAL = 32;
  private static final int MEMORY = 64;
  private static final int RECENT_RESUMPTIONS = 4;
  private static final int STALL_PER_COSTLY_RUN = 16;
  private static final int FULL_FUEL = 200_000;
  private static final int SPARE_FUEL = 2_000;

  /** About what an instruction takes once the JIT has compiled the interpreter. */
  static final int NANOS_PER_INSTRUCTION = 16;

  final Trail trail = new Trail();

  private int tries;
  private int misses;
  private long instructions;
  private long recentInstructions;
  private long reach;
  private int declined;
  private long sightings;
  private boolean stretched;

  /** Tells whether running on from here has cost less than the stalls that it found. */
  boolean isPromising(long stallNanos) {
    long costNanos = instructions * NANOS_PER_INSTRUCTION;
    // A few tries that find nothing prove little, so cheap ones go on until they have cost a stall.
    boolean onTrial = tries < TRIALS || (tries < MEMORY / 2 && costNanos < stallNanos);
    return onTrial
        || (trail.isLearning() && sightings > 0 && !stretched)
        || misses * stallNanos > costNanos;
  }

  /** Notes how many instructions one resumption from here took, whatever it found. */
  void resumed(long used) {
    recentInstructions += (used - recentInstructions) / RECENT_RESUMPTIONS;
  }

  /** Tells whether running on from here takes a fair part of a stall. */
  boolean isCostly(long stallNanos) {
    return recentInstructions * NANOS_PER_INSTRUCTION > stallNanos / STALL_PER_COSTLY_RUN;
  }

  /** Says yes now and then, so that a change is noticed. */
  boolean isProbeDue() {
    return ++declined % PROBE_INTERVAL == 0;
  }

  long fuel() {
    return (sightings < 2 * TRIALS || tries == MEMORY - 1)
        ? FULL_FUEL
        : Math.min(FULL_FUEL, 2 * reach + SPARE_FUEL);
  }

  void reachedMissAfter(long used) {
    reach = Math.max(reach, used);
    sightings++;
  }

  /**
   * Notes what running on from here found.
   *
   * @param withStretch whether the usual stretch had been hinted, which leaves less to find
   */
  void record(int found, long used, boolean withStretch) {
    if (withStretch && !stretched) {
      stretched = true;
      tries = 0;
      misses = 0;
      instructions = 0;
    }
    if (withStretch || !stretched) {
      tries++;
      misses += found;
      instructions += used;
    }
    if (tries == MEMORY) {
      tries /= 2;
      misses /= 2;
      instructions /= 2;
    }
  }
}
