package dev.tipjar;

import java.util.Optional;
import java.util.function.Supplier;

/**
 * Discloses reads that a program computes as it runs.
 *
 * <pre>{@code
 * try (Disclosure plan = Hints.open()) {
 *   for (long page : pages) {
 *     plan.range(channel, page * PAGE_BYTES, PAGE_BYTES);
 *   }
 *   for (long page : pages) {
 *     process(read(channel, page));
 *   }
 * }
 * }</pre>
 *
 * @see Discloses
 */
public final class Hints {

  /*
   * The link to the agent, which every later agent must honour. The agent defines this class in
   * java.base, where all class loaders and modules see it. An instance is a Supplier of plans. A
   * plan is a BiConsumer of a file and its {offset, length}, which is empty for the whole file, and
   * a Runnable that withdraws it.
   */
  private static final String GATEWAY = "java.lang.TipjarHints";

  private static volatile Optional<Supplier<?>> agent = Optional.empty();

  private Hints() {}

  /**
   * Starts an empty disclosure. Any number may be open at once, in one thread or in several.
   *
   * @return the disclosure, which ignores all it is told if the agent is absent or switched off
   */
  public static Disclosure open() {
    Optional<Supplier<?>> found = agent;
    if (found.isEmpty()) {
      // Absence is not remembered, since an agent can be attached to a running JVM.
      found = findAgent();
      if (found.isEmpty()) {
        return Disclosure.IGNORED;
      }
      agent = found;
    }
    return new Disclosure(found.get().get());
  }

  private static Optional<Supplier<?>> findAgent() {
    try {
      Class<?> gateway = Class.forName(Object.class.getModule(), GATEWAY);
      return gateway == null
          ? Optional.empty()
          : Optional.of((Supplier<?>) gateway.getConstructor().newInstance());
    } catch (ReflectiveOperationException | SecurityException unreachableAgent) {
      return Optional.empty();
    }
  }
}
