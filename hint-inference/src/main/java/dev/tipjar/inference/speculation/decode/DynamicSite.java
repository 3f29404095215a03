package dev.tipjar.inference.speculation.decode;

import java.util.List;
import org.objectweb.asm.Handle;

/** What an {@code invokedynamic} instruction asks for. */
record DynamicSite(String name, String descriptor, Handle bootstrap, List<Object> arguments) {
  boolean isBootstrappedBy(String owner) {
    return bootstrap.getOwner().equals(owner);
  }

  boolean isLambda() {
    return isBootstrappedBy("java/lang/invoke/LambdaMetafactory");
  }
}
