package dev.tipjar.inference.speculation.strategy;

import dev.tipjar.inference.speculation.capture.Stall;
import java.util.List;

/**
 * A stalled thread's plea for hints.
 *
 * @param budgetNanos how long speculation may look for them
 * @param patient whether the thread waits even while speculation has nothing to show
 * @param expectant whether its last request found hints, so that it waits for classes to be read
 */
public record Request(
    Stall stall,
    List<StackWalker.StackFrame> frames,
    Hold hold,
    long budgetNanos,
    boolean patient,
    boolean expectant) {
  /** How many budgets a request may take in all, finishing the iterations that it has begun. */
  public static final int BUDGETS_TO_FINISH = 3;
}
