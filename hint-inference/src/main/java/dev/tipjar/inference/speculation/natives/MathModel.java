package dev.tipjar.inference.speculation.natives;

import dev.tipjar.inference.speculation.decode.MethodInfo;
import dev.tipjar.inference.speculation.interpreter.Call;
import dev.tipjar.inference.speculation.interpreter.Model;
import dev.tipjar.inference.speculation.overlay.Values;
import java.lang.reflect.Method;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The functions of doubles, which are natives or intrinsics, computed by the JDK itself. */
final class MathModel implements Model {
  private static final Set<String> NAMES =
      Set.of(
          "sqrt", "sin", "cos", "tan", "asin", "acos", "atan", "atan2", "log", "log10", "log1p",
          "exp", "expm1", "pow", "sinh", "cosh", "tanh", "floor", "ceil");

  private final Method function;

  private MathModel(Method function) {
    this.function = function;
  }

  static @Nullable Model of(MethodInfo method) {
    if (!NAMES.contains(method.name)) {
      return null;
    }
    Class<?> owner = method.owner.name.equals("java/lang/Math") ? Math.class : StrictMath.class;
    try {
      return new MathModel(
          method.descriptor.equals("(D)D")
              ? owner.getMethod(method.name, double.class)
              : owner.getMethod(method.name, double.class, double.class));
    } catch (NoSuchMethodException otherOverload) {
      return null;
    }
  }

  @Override
  public long invoke(Call call) {
    if (call.hasUnknownArgument()) {
      return Values.UNKNOWN;
    }
    Object[] arguments = new Object[call.argumentCount()];
    for (int i = 0; i < arguments.length; i++) {
      arguments[i] = Double.longBitsToDouble(call.value(i));
    }
    try {
      return Double.doubleToRawLongBits((Double) function.invoke(null, arguments));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot call " + function, e);
    }
  }
}
