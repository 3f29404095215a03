package dev.tipjar.agent;

import dev.tipjar.agent.base.Log;
import dev.tipjar.agent.engine.Capacity;
import dev.tipjar.agent.engine.PrefetchEngine;
import dev.tipjar.agent.intercept.EngineEntry;
import dev.tipjar.agent.jfr.FlightEvents;
import dev.tipjar.agent.jmx.Beans;
import dev.tipjar.agent.options.BadOptionException;
import dev.tipjar.agent.options.Option;
import dev.tipjar.agent.options.Options;
import dev.tipjar.agent.options.Values;
import dev.tipjar.agent.trace.TraceFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * The operator's side of the running agent: changes of options, the trace, MBeans and JFR events.
 * It is loaded only when one of them is asked for. Their failures leave prefetching alone.
 */
public final class Controls {
  private final Lifecycle agent;
  private final AtomicBoolean hasBeans = new AtomicBoolean();
  private final AtomicBoolean hasEvents = new AtomicBoolean();

  // Guarded by this, which is never held while calling into JMX or JFR.
  private final List<Runnable> awaitingEngine = new ArrayList<>();
  private @Nullable TraceFile trace;
  private boolean changedOptions;

  Controls(Lifecycle agent) {
    this.agent = agent;
  }

  /**
   * Changes options while the program runs.
   *
   * @throws BadOptionException with the reason, having changed nothing
   */
  public synchronized void change(Map<Option, String> values) {
    Options before = agent.options();
    Options after = checked(before, values);
    if (!after.get(Option.TRACE).equals(before.get(Option.TRACE))) {
      retrace(after);
    }
    changedOptions = true;
    agent.setOptions(after);
    Log.setLevel(after.get(Option.LOG));
    applyToEngine();
    for (Option option : values.keySet()) {
      Log.info("set " + option.key() + "=" + after.get(option));
    }
  }

  /** Starts the trace that the options ask for. The program runs on without it if it cannot. */
  synchronized void startTrace() {
    try {
      retrace(agent.options());
    } catch (BadOptionException e) {
      Log.warn(e.getMessage() + ". Running without a trace.");
    }
  }

  /** With null, registers the beans only if the platform's server exists already. */
  void registerBeans(@Nullable Object created) {
    try {
      Object server = created != null ? created : Beans.existingServer();
      if (server != null && hasBeans.compareAndSet(false, true)) {
        withEngine(Beans.register(agent, server));
      }
    } catch (Throwable e) {
      EngineEntry.passOnStop(e);
      Log.warn("the MBeans could not be registered: " + e);
    }
  }

  /** Does nothing unless the Flight Recorder has been started. */
  void registerEvents() {
    try {
      if (FlightEvents.isWanted() && hasEvents.compareAndSet(false, true)) {
        withEngine(FlightEvents.register(agent));
      }
    } catch (Throwable e) {
      EngineEntry.passOnStop(e);
      Log.warn("the JFR events could not be registered: " + e);
    }
  }

  /** The engine has loaded, perhaps from options that have changed since. */
  void engineLoaded() {
    List<Runnable> waiting;
    synchronized (this) {
      if (changedOptions) {
        applyToEngine();
      }
      waiting = new ArrayList<>(awaitingEngine);
      awaitingEngine.clear();
    }
    for (Runnable task : waiting) {
      task.run();
    }
  }

  private void withEngine(Runnable task) {
    synchronized (this) {
      if (agent.engine() == null) {
        awaitingEngine.add(task);
        return;
      }
    }
    task.run();
  }

  private Options checked(Options before, Map<Option, String> values) {
    if (agent.hasFailed()) {
      throw new BadOptionException("the agent is off after a failure, until the JVM is restarted");
    }
    Options after = before;
    for (Map.Entry<Option, String> entry : values.entrySet()) {
      if (!entry.getKey().isLive()) {
        throw new BadOptionException(
            "the option " + entry.getKey().key() + " cannot change while the program runs");
      }
      after = after.with(entry.getKey(), entry.getValue());
    }
    if (values.containsKey(Option.CACHE)) {
      Capacity.check(after, agent.engine());
    }
    return after;
  }

  private void applyToEngine() {
    PrefetchEngine engine = agent.engine();
    if (engine != null && !agent.hasFailed()) {
      engine.cache().setCapacity(Capacity.of(agent.options(), engine));
      engine.apply(agent.options());
    }
  }

  private void retrace(Options options) {
    TraceFile old = trace;
    String name = options.get(Option.TRACE);
    try {
      trace = name.isEmpty() ? null : TraceFile.start(agent, Values.file(name));
    } catch (IOException e) {
      throw new BadOptionException("bad option trace=" + name + ": " + e.getMessage());
    }
    if (old != null) {
      old.close();
    }
  }
}
