package dev.tipjar.inference.speculation.strategy;

/** Why an attempt on a loop ended. */
public enum Reason {
  /** It found as much as was asked of it. */
  HORIZON,
  /** The loop came to its end. */
  LOOP_ENDED,
  /** Where the next reads go depends on data or on results that speculation does not have. */
  UNKNOWN_OFFSET,
  /** The reads go to files that the host does not let speculation touch for now. */
  FILE_REFUSED,
  /** Many instructions ran without a read that would stall. */
  NO_MISSES,
  /** Every iteration missed on the same data. */
  SAME_READS,
  OUT_OF_TIME,
  OUT_OF_MEMORY,
  /** Speculation itself failed. */
  FAILED
}
