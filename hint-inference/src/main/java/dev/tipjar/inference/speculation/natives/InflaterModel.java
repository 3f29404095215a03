package dev.tipjar.inference.speculation.natives;

import dev.tipjar.inference.speculation.decode.MethodInfo;
import dev.tipjar.inference.speculation.interpreter.Call;
import dev.tipjar.inference.speculation.interpreter.Model;
import dev.tipjar.inference.speculation.overlay.Shadow;
import dev.tipjar.inference.speculation.overlay.Values;
import org.jspecify.annotations.Nullable;

/**
 * Inflating, whose state is in native memory that cannot be forked. The model turns each byte of
 * input into one unknown byte of output. That keeps the caller asking for input, which is where the
 * reads are.
 */
final class InflaterModel implements Model {
  private static final int OUTPUT_USED_SHIFT = 31;

  static @Nullable Model of(MethodInfo method) {
    return method.name.equals("inflateBytesBytes") ? new InflaterModel() : null;
  }

  @Override
  public long invoke(Call call) {
    Shadow output = call.object(5);
    int used = Math.min(call.intValue(4), call.intValue(7));
    if (output == null || call.hasUnknownArgument() || !output.holds(call.intValue(6), used)) {
      return Values.UNKNOWN;
    }
    call.heap.elements.fill(output, call.intValue(6), used, Values.UNKNOWN);
    return ((long) used << OUTPUT_USED_SHIFT) | used;
  }
}
