package dev.tipjar.agent.observe;

import dev.tipjar.agent.bridge.Bridge;
import dev.tipjar.agent.engine.RunningAgent;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps {@link ObservedHooks} in place for as long as anyone listens, and {@link PinningHooks} over
 * them once there are virtual threads. Any thread may call it.
 */
public final class Observers {
  // All guarded by the class.
  private static final List<ReadObserver> OBSERVERS = new ArrayList<>();
  private static @Nullable Bridge usual;
  private static @Nullable PinningHooks pinning;

  private Observers() {}

  /** Lets an observer hear reads from now on, unless it does already. */
  public static synchronized void add(RunningAgent agent, ReadObserver observer) {
    OBSERVERS.remove(observer);
    OBSERVERS.add(observer);
    lay(agent);
  }

  /** Reads that are under way may still reach it. */
  public static synchronized void remove(RunningAgent agent, ReadObserver observer) {
    OBSERVERS.remove(observer);
    lay(agent);
  }

  /** Has every hook hold its thread's {@link Carrier} from now on. */
  public static synchronized void pinVirtualThreads(RunningAgent agent)
      throws ReflectiveOperationException {
    if (pinning == null) {
      pinning = new PinningHooks();
      lay(agent);
    }
  }

  /** The hooks below those that this class lays. */
  static synchronized Bridge usual() {
    return usual == null ? Bridge.hooks : usual;
  }

  /** Replaces the hooks below those that this class lays. */
  static synchronized void setUsual(RunningAgent agent, Bridge hooks) {
    usual = hooks;
    lay(agent);
  }

  private static void lay(RunningAgent agent) {
    Bridge hooks = usual();
    usual = hooks;
    if (!OBSERVERS.isEmpty()) {
      hooks = new ObservedHooks(hooks, agent, new ArrayList<>(OBSERVERS));
    }
    Bridge.hooks = pinning == null ? hooks : pinning.over(hooks);
  }
}
