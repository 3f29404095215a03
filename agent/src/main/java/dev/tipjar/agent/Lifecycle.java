package dev.tipjar.agent;

import dev.tipjar.agent.bridge.Bridge;
import dev.tipjar.agent.engine.PrefetchEngine;
import dev.tipjar.agent.intercept.Handles;
import dev.tipjar.agent.intercept.Interceptor;
import dev.tipjar.agent.intercept.Supervisor;
import dev.tipjar.agent.observe.AdoptingHooks;
import dev.tipjar.agent.observe.Observers;
import dev.tipjar.agent.options.Option;
import dev.tipjar.agent.options.Options;
import dev.tipjar.agent.options.Values;
import dev.tipjar.agent.patch.Patcher;
import dev.tipjar.agent.profile.Learning;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * The running agent. It starts out <i>watching</i>, with hooks that only time reads; loads its
 * engine in the background once storage proves slow; and goes <i>off</i> for good at the first
 * failure.
 */
public final class Lifecycle implements Supervisor {
  private final Instrumentation instrumentation;
  private final Patcher patcher;
  private final Interceptor interceptor;
  private final AtomicBoolean loading = new AtomicBoolean();
  private final AtomicBoolean failed = new AtomicBoolean();
  private volatile Options options;
  private volatile @Nullable PrefetchEngine engine;
  private volatile @Nullable Controls controls;

  Lifecycle(Options options, Instrumentation instrumentation) {
    this.options = options;
    this.instrumentation = instrumentation;
    patcher = new Patcher(instrumentation);
    interceptor =
        new Interceptor(options.count(Option.SLOW) * 1000L, options.get(Option.CONSISTENCY), this);
  }

  void start(boolean attached) throws UnmodifiableClassException {
    Bridge.hooks = interceptor;
    if (options.isSet(Option.STATS)) {
      Runtime.getRuntime()
          .addShutdownHook(
              AgentThread.create(
                  "stats", new StatsFile(Values.file(options.get(Option.STATS)), this)));
    }
    try {
      patcher.install();
      interceptor.selfTest();
      if (attached) {
        AdoptingHooks.install(this);
      }
      DisclosureHost.install(this, attached);
      if (options.isSet(Option.PROFILE)) {
        Learning.start(this);
      }
    } catch (IOException | RuntimeException | LinkageError e) {
      fail(e);
    }
    startControls();
    if (options.count(Option.SLOW) == 0) {
      awaitEngine();
    } else if (options.isSet(Option.CLUSTER)) {
      // Connecting takes longer than loading, and should be over by the first slow read.
      startEngine();
    }
  }

  /** Another agent may have come first, or this one may have been attached. */
  private void startControls() {
    if (options.isSet(Option.TRACE) && !failed.get()) {
      controls().startTrace();
    }
    if (patcher.hasSeenManagement()) {
      controls().registerBeans(null);
    }
    if (patcher.hasSeenRecorder()) {
      recording();
    }
    if (patcher.hasSeenCarrier()) {
      carrying();
    }
  }

  /** The options now. */
  public Options options() {
    return options;
  }

  void setOptions(Options changed) {
    options = changed;
  }

  /** What an operator can do. The first call loads it. */
  public synchronized Controls controls() {
    Controls made = controls == null ? new Controls(this) : controls;
    controls = made;
    return made;
  }

  /** The counters, as the {@code stats} file holds them. */
  public Map<String, Object> counters() {
    return StatsFile.snapshot(this);
  }

  /** The application's open descriptors. */
  public Handles handles() {
    return interceptor.handles();
  }

  @Override
  public void managing(Object server) {
    controls().registerBeans(server);
  }

  @Override
  public void recording() {
    controls().registerEvents();
  }

  @Override
  public void carrying() {
    try {
      Observers.pinVirtualThreads(this);
    } catch (Throwable e) {
      fail(e);
    }
  }

  /** The JVM's instrumentation. */
  public Instrumentation instrumentation() {
    return instrumentation;
  }

  /** The engine, if it has been loaded. It stays reachable after a failure, for its counters. */
  public @Nullable PrefetchEngine engine() {
    return engine;
  }

  /** Whether a failure has switched the agent off. */
  public boolean hasFailed() {
    return failed.get();
  }

  @Override
  public void startEngine() {
    if (failed.get() || !loading.compareAndSet(false, true)) {
      return;
    }
    AgentThread.create(
            "loader",
            new Runnable() {
              @Override
              public void run() {
                load();
              }
            })
        .start();
  }

  /** Loads the engine if need be, and returns it; null if the agent is off. Keeps an interrupt. */
  public @Nullable PrefetchEngine awaitEngine() {
    if (engine == null) {
      startEngine();
      boolean interrupted = false;
      synchronized (this) {
        while (engine == null && !failed.get()) {
          try {
            wait();
          } catch (InterruptedException e) {
            interrupted = true;
          }
        }
      }
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
    return failed.get() ? null : engine;
  }

  @Override
  public void fail(Throwable fault) {
    interceptor.switchOff();
    if (!failed.compareAndSet(false, true)) {
      return;
    }
    try {
      Log.error("off after a failure; the program goes on without it: " + fault, fault);
      PrefetchEngine loaded = engine;
      if (loaded != null) {
        loaded.shutDown();
      }
    } catch (Throwable ignored) {
      // Out of stack or memory. The hooks are off, which is what matters.
    }
    // Last, or a short program that was waiting could end before the line is printed.
    synchronized (this) {
      notifyAll();
    }
  }

  private void load() {
    try {
      long start = System.nanoTime();
      patcher.complete();
      PrefetchEngine loaded = new PrefetchEngine(this, interceptor);
      loaded.start();
      synchronized (this) {
        engine = loaded;
        notifyAll();
      }
      if (controls != null) {
        controls.engineLoaded();
      }
      Log.info("engine loaded in " + (System.nanoTime() - start) / 1_000_000 + " ms");
      if (patcher.hookPositions()) {
        interceptor.keepPositions();
      }
    } catch (Throwable e) {
      fail(e);
    }
  }
}
