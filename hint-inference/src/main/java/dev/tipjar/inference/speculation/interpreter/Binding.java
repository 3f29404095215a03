package dev.tipjar.inference.speculation.interpreter;

import dev.tipjar.inference.speculation.decode.Descriptors;
import dev.tipjar.inference.speculation.decode.MethodInfo;
import org.jspecify.annotations.Nullable;

/** A method's model, with the register of each argument counted from the first. */
final class Binding {
  static final Binding BYTECODE = new Binding(null, new int[0]);

  final @Nullable Model model;
  final int[] arguments;

  private Binding(@Nullable Model model, int[] arguments) {
    this.model = model;
    this.arguments = arguments;
  }

  static Binding bind(MethodInfo method, ModelSource models) {
    Model model = models.modelOf(method);
    Binding binding = BYTECODE;
    if (model != null) {
      String kinds = Descriptors.parameterKinds(method.descriptor, !method.isStatic());
      int[] arguments = new int[kinds.length()];
      int slots = 0;
      for (int i = 0; i < arguments.length; i++) {
        slots += Descriptors.slots(kinds.charAt(i));
        arguments[i] = slots - 1;
      }
      binding = new Binding(model, arguments);
    }
    method.binding = binding;
    return binding;
  }
}
