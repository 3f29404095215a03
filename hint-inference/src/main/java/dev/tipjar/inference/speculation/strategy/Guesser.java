package dev.tipjar.inference.speculation.strategy;

import dev.tipjar.inference.speculation.decode.CallSite;
import dev.tipjar.inference.speculation.decode.Detour;
import dev.tipjar.inference.speculation.decode.Loop;
import dev.tipjar.inference.speculation.interpreter.Stop;
import dev.tipjar.inference.speculation.interpreter.Strand;
import dev.tipjar.inference.speculation.overlay.Values;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Moves a strand past a branch on an unknown value. It avoids a side that can only throw or leaves
 * the driver's loop; else takes, once, a side that makes a call seen on a stalled stack; else goes
 * to where the sides meet and forgets what they may assign. A wrong guess costs a wrong hint at
 * most.
 */
final class Guesser {
  private final List<Detour> followed = new ArrayList<>();

  /** Starts an iteration, in which each promising side may be taken again. */
  void reset() {
    followed.clear();
  }

  /** Returns the way past the top frame's branch. The loop is that of the strand's bottom frame. */
  static Detour detour(Strand strand, @Nullable Loop driverLoop) {
    int depth = strand.depth();
    return strand.code(depth).flow().pastBranch(strand.pc(depth), depth == 0 ? driverLoop : null);
  }

  /** Takes a side that leads to a read if there is one, and otherwise the detour. */
  @Nullable Stop seekReads(Strand strand, Detour detour) {
    if (!detour.forced() && !followed.contains(detour)) {
      for (Detour.Side side : detour.sides()) {
        for (CallSite call : side.calls()) {
          if (call.stalled) {
            followed.add(detour);
            return strand.jump(side.target());
          }
        }
      }
    }
    return take(strand, detour);
  }

  static @Nullable Stop take(Strand strand, Detour detour) {
    if (detour.target() < 0) {
      return strand.leave(Values.UNKNOWN);
    }
    BitSet assigned = detour.assigned();
    for (int register = assigned.nextSetBit(0);
        register >= 0;
        register = assigned.nextSetBit(register + 1)) {
      strand.set(register, Values.UNKNOWN);
    }
    return strand.jump(detour.target());
  }
}
