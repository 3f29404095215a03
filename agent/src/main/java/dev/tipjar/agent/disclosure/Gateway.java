package dev.tipjar.agent.disclosure;

import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The one class of the agent that applications call. It is defined as {@code
 * java.lang.TipjarHints}, so it may mention JDK types only and has no nested class. It takes hints
 * and gives back nothing but the means to add to them and withdraw them.
 *
 * <p>{@code dev.tipjar.Hints} finds it by that name and makes an instance. Hint jars that are
 * already released rely on both, and on the contract of {@link #get()}.
 */
public final class Gateway implements Supplier<Object> {

  /**
   * A {@link DisclosureLink}, which the agent stores here. Applications cannot reach into
   * java.lang.
   */
  @SuppressWarnings("FieldCanBeFinal")
  private static volatile @Nullable Object link;

  /** For {@code Hints}. */
  public Gateway() {}

  /** Opens a plan: a BiConsumer of a file and its range, and a Runnable that withdraws it. */
  @Override
  public Object get() {
    return link instanceof Supplier<?> plans ? plans.get() : this;
  }

  /** Begins a woven method, and returns what it must pass to {@link #exit}. */
  @SuppressWarnings("unchecked") // DisclosureLink fixes these types.
  public static @Nullable Object enter(
      Class<?> owner, String declaration, @Nullable Object self, Object[] arguments) {
    return link instanceof Function<?, ?> entries
        ? ((Function<Object[], ?>) entries)
            .apply(new Object[] {owner, declaration, self, arguments})
        : null;
  }

  /** Ends a woven method. */
  public static void exit(@Nullable Object token) {
    if (token instanceof Runnable withdrawal) {
      withdrawal.run();
    }
  }

  /** Begins a method whose annotation is bare. */
  public static void speculate() {
    if (link instanceof Runnable speculation) {
      speculation.run();
    }
  }
}
