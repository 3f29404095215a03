package dev.tipjar.agent.engine;

import dev.tipjar.agent.intercept.Handles;
import dev.tipjar.agent.intercept.Supervisor;
import dev.tipjar.agent.options.Option;
import dev.tipjar.agent.options.Options;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The agent, as the parts that watch or steer its engine see it. Any thread may call it. */
public interface RunningAgent extends Supervisor {
  /** The options now. */
  Options options();

  /**
   * Changes options while the program runs.
   *
   * @throws dev.tipjar.agent.options.BadOptionException with the reason, having changed nothing
   */
  void change(Map<Option, String> values);

  /** The counters, as the {@code stats} file holds them. */
  Map<String, Object> counters();

  /** The application's open descriptors. */
  Handles handles();

  /** The engine, if it has been loaded. It stays reachable after a failure, for its counters. */
  @Nullable PrefetchEngine engine();

  /**
   * Loads the engine if need be, and returns it; null if the agent is off, or if the program is
   * short of heap or descriptors.
   */
  @Nullable PrefetchEngine awaitEngine();

  /** Whether a failure has switched the agent off. */
  boolean hasFailed();
}
