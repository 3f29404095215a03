package dev.tipjar.agent.intercept;

import org.jspecify.annotations.Nullable;

/**
 * Keeps the errors that belong to the program out of the engine.
 *
 * <p>A {@code StackOverflowError} can strike at any call and a {@code ThreadDeath} anywhere, and no
 * cache can be written to survive that. So a program's thread asks {@link #isSafe} before it runs
 * code that takes pins, locks or places in queues. If the answer is no, a read goes to the kernel,
 * advice is dropped, and an event that must be heard goes to the {@link Deputy}. What runs before
 * the question changes only a {@link Position}, which can be put back.
 */
@SuppressWarnings({"NonFinalStaticField", "removal"})
public final class EngineEntry {
  /**
   * What the engine may need: loading a class takes about 10 KiB. The probe touches one address in
   * each page, and those share a set of the processor's cache, so much more would be dear.
   */
  public static final int STACK_BYTES = 24 << 10;

  /** Looking a class up for the first time takes stack too. */
  @SuppressWarnings("unused")
  private static final Class<?>[] LOOKED_UP = {ThreadDeath.class, StackOverflowError.class};

  private static @Nullable Runnable stackProbe;

  /** Set while {@link ThreadStops} keeps the program's threads out. */
  static volatile boolean closed;

  /** Whether a thread that is stopped now is known to be outside the engine. */
  static volatile boolean vacant = true;

  private EngineEntry() {}

  /** Takes a method that overflows unless {@link #STACK_BYTES} are left. */
  public static void useProbe(Runnable probe) {
    stackProbe = probe;
  }

  /** Whether the calling thread can run the engine's code to its end. */
  public static boolean isSafe() {
    return !closed && hasStack();
  }

  /**
   * Deals with whatever a program's thread has caught in the agent's code. A {@code ThreadDeath} is
   * thrown on. An overflow of a thread that is short of stack came before it entered the engine,
   * and has harmed nothing. Anything else switches the agent off.
   */
  public static void contain(Throwable caught, Supervisor supervisor) {
    if (!isHarmless(caught)) {
      supervisor.fail(caught);
    }
    passOnStop(caught);
  }

  /** Whether it is the program's own error, and struck where the agent could bear it. */
  public static boolean isHarmless(Throwable caught) {
    return caught instanceof ThreadDeath
        ? vacant
        : caught instanceof StackOverflowError && !hasStack();
  }

  /** Throws it if it is a {@code ThreadDeath}, which nothing in the agent may swallow. */
  public static void passOnStop(Throwable caught) {
    if (caught instanceof ThreadDeath death) {
      throw death;
    }
  }

  /** Whether the calling thread has {@link #STACK_BYTES} left. */
  public static boolean hasStack() {
    Runnable probe = stackProbe;
    try {
      if (probe != null) {
        probe.run();
      }
      return true;
    } catch (StackOverflowError e) {
      return false;
    }
  }
}
