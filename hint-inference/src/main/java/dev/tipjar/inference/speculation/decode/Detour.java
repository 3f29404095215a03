package dev.tipjar.inference.speculation.decode;

import java.util.BitSet;
import java.util.List;

/**
 * A way past code whose outcome is not known.
 *
 * @param target the address to go on at, or {@link #RETURNS} or {@link #DEAD_END}
 * @param assigned the registers that the skipped code may write
 * @param forced whether every other way throws or leaves the loop, so that nothing is skipped
 * @param sides the ways on from the branch, each with the calls that it makes before the target
 */
public record Detour(int target, BitSet assigned, boolean forced, List<Side> sides) {
  /** The ways meet only when the method returns. */
  public static final int RETURNS = -1;

  /** Every way throws or leaves the loop. */
  public static final int DEAD_END = -2;

  /** One way on from a branch. */
  public record Side(int target, List<CallSite> calls) {}
}
