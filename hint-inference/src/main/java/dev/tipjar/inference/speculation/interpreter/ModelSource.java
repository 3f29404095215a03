package dev.tipjar.inference.speculation.interpreter;

import dev.tipjar.inference.speculation.decode.MethodInfo;
import org.jspecify.annotations.Nullable;

/** Says which methods have a model. */
public interface ModelSource {
  /** Returns the model of a method, or null. Asked once for each method. */
  @Nullable Model modelOf(MethodInfo method);
}
