package dev.tipjar.inference.speculation.host;

/**
 * The hints of one run of speculation. The speculating thread fills it; afterwards the thread that
 * the hints are for asks how they fare.
 */
public interface HintBatch {
  /**
   * Hints a range.
   *
   * @param iteration the loop iteration that will read it. The application reads in the order of
   *     iterations, and within one iteration in the order of these calls.
   */
  void add(HostFile file, long offset, int length, int iteration);

  /** Has all hints so far fetched now, however far ahead they are: speculation waits for one. */
  void expedite();

  /** Returns how many blocks may still count as unread once every hint has been followed. */
  long residueBlocks();

  /** Estimates the share of the hinted blocks that the application has read. */
  double usedShare();

  /** Returns how many of the hinted blocks the application has neither read nor passed. */
  long unreadBlocks();

  /**
   * Estimates the last iteration whose first hint the application has read to its end, or returns
   * -1. It errs on the high side where iterations share blocks.
   */
  int iterationBeingRead();

  /** Withdraws what is still unread. */
  void withdraw();
}
