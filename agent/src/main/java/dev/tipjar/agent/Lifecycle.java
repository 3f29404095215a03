package dev.tipjar.agent;

import dev.tipjar.agent.base.AgentThread;
import dev.tipjar.agent.base.AtExit;
import dev.tipjar.agent.base.Log;
import dev.tipjar.agent.base.Privileged;
import dev.tipjar.agent.bridge.Bridge;
import dev.tipjar.agent.engine.PrefetchEngine;
import dev.tipjar.agent.engine.RunningAgent;
import dev.tipjar.agent.intercept.Deputy;
import dev.tipjar.agent.intercept.EngineEntry;
import dev.tipjar.agent.intercept.Handles;
import dev.tipjar.agent.intercept.Interceptor;
import dev.tipjar.agent.observe.AdoptingHooks;
import dev.tipjar.agent.observe.Observers;
import dev.tipjar.agent.options.Option;
import dev.tipjar.agent.options.Options;
import dev.tipjar.agent.options.Values;
import dev.tipjar.agent.os.HeapUsage;
import dev.tipjar.agent.os.ThisProcess;
import dev.tipjar.agent.patch.Patcher;
import dev.tipjar.agent.patch.StackProbe;
import dev.tipjar.agent.profile.Learning;
import dev.tipjar.cache.threads.Gatekeeper;
import dev.tipjar.cache.threads.Signal;
import java.io.File;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The running agent. It starts out <i>watching</i>, with hooks that only time reads; loads its
 * engine in the background once storage proves slow; and goes <i>off</i> for good at the first
 * failure.
 */
public final class Lifecycle implements RunningAgent {
  /** Loading opens libraries of the JDK, whose classes would stay broken if that failed. */
  private static final int DESCRIPTORS_TO_LOAD = 12;

  private static final int ATTEMPTS_TO_LOAD = 5;
  private static final long RETRY_NANOS = 100_000_000;

  private final Instrumentation instrumentation;
  private final Patcher patcher;
  private final Interceptor interceptor;
  private final AtomicBoolean loading = new AtomicBoolean();
  private final AtomicBoolean failed = new AtomicBoolean();
  private final AtomicReference<@Nullable Throwable> unsaidFault = new AtomicReference<>();
  private volatile boolean lacksRoom;
  private volatile boolean missedFacility;
  private volatile boolean hasSaidWhy;
  private volatile Options options;
  private volatile @Nullable PrefetchEngine engine;
  private volatile @Nullable Controls controls;

  /** Apart, so that a program that never needs the engine does not load the class. */
  private static final class Loading {
    static final Signal PROGRESS = new Signal();
  }

  Lifecycle(Options options, Instrumentation instrumentation) {
    this.options = options;
    this.instrumentation = instrumentation;
    patcher = new Patcher(instrumentation);
    interceptor =
        new Interceptor(options.count(Option.SLOW) * 1000L, options.get(Option.CONSISTENCY), this);
  }

  void start(boolean attached) throws UnmodifiableClassException, InstantiationException {
    EngineEntry.useProbe(StackProbe.create(EngineEntry.STACK_BYTES));
    Bridge.hooks = interceptor;
    // For their first calls, which need room.
    HeapUsage.isShort();
    sayWhyOff();
    if (options.isSet(Option.STATS)) {
      File file = Values.file(options.get(Option.STATS));
      AtExit.write(file.getPath(), new StatsFile(file, this));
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
    // What was read before the engine had loaded would be missing from the cluster's memory.
    if (options.count(Option.SLOW) == 0 || options.isSet(Option.CLUSTER)) {
      awaitEngine();
    }
  }

  /** Another agent may have come first, or this one may have been attached. */
  private void startControls() {
    if (options.isSet(Option.TRACE) && !failed.get()) {
      controls().startTrace();
    }
    joinFacilities();
  }

  private void joinFacilities() {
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

  /** Does what a thread of the program had to leave undone for want of stack. */
  void catchUp() {
    if (missedFacility) {
      missedFacility = false;
      joinFacilities();
    }
    sayWhyOff();
  }

  /** Joining one loads classes, and a class whose initialiser overflows stays broken. */
  private boolean mayJoinFacility() {
    boolean safe = EngineEntry.hasStack();
    if (!safe) {
      missedFacility = true;
    }
    return safe;
  }

  private void pinVirtualThreads() {
    try {
      Observers.pinVirtualThreads(this);
    } catch (ReflectiveOperationException e) {
      fail(e);
    }
  }

  @Override
  public Options options() {
    return options;
  }

  @Override
  public void change(Map<Option, String> values) {
    controls().change(values);
  }

  void setOptions(Options changed) {
    options = changed;
  }

  /** What an operator can do. The first call loads it. */
  private synchronized Controls controls() {
    Controls made = controls == null ? new Controls(this) : controls;
    controls = made;
    return made;
  }

  @Override
  public Map<String, Object> counters() {
    return StatsFile.snapshot(this);
  }

  @Override
  public Handles handles() {
    return interceptor.handles();
  }

  @Override
  public void managing(Object server) {
    if (mayJoinFacility()) {
      new Privileged<@Nullable Void>() {
        @Override
        public @Nullable Void run() {
          controls().registerBeans(server);
          return null;
        }
      }.call();
    }
  }

  @Override
  public void recording() {
    if (mayJoinFacility()) {
      new Privileged<@Nullable Void>() {
        @Override
        public @Nullable Void run() {
          controls().registerEvents();
          return null;
        }
      }.call();
    }
  }

  @Override
  public void carrying() {
    try {
      if (mayJoinFacility()) {
        new Privileged<@Nullable Void>() {
          @Override
          public @Nullable Void run() {
            pinVirtualThreads();
            return null;
          }
        }.call();
      }
    } catch (Throwable e) {
      EngineEntry.contain(e, this);
    }
  }

  /** Who enters the engine for a thread that may not; null until the engine is connected. */
  public @Nullable Deputy deputy() {
    return interceptor.deputy();
  }

  /** The JVM's instrumentation. */
  public Instrumentation instrumentation() {
    return instrumentation;
  }

  @Override
  public @Nullable PrefetchEngine engine() {
    return engine;
  }

  @Override
  public boolean hasFailed() {
    return failed.get();
  }

  @Override
  public void startEngine() {
    // With the heap or the stack short, the next stall tries again.
    if (failed.get()
        || loading.get()
        || !EngineEntry.hasStack()
        || HeapUsage.isShort()
        || !loading.compareAndSet(false, true)) {
      return;
    }
    try {
      AgentThread.create(
              "loader",
              new Runnable() {
                @Override
                public void run() {
                  load();
                }
              })
          .start();
    } catch (OutOfMemoryError noThread) {
      fail(noThread);
    }
  }

  @Override
  public @Nullable PrefetchEngine awaitEngine() {
    if (engine == null) {
      startEngine();
      Gatekeeper.start(AgentThread.factory("gate"), 1);
      Loading.PROGRESS.await(
          Long.MAX_VALUE,
          new BooleanSupplier() {
            @Override
            public boolean getAsBoolean() {
              return engine != null || hasSaidWhy || !loading.get() || lacksRoom;
            }
          });
    }
    return failed.get() ? null : engine;
  }

  @Override
  public void fail(Throwable fault) {
    interceptor.switchOff();
    if (!failed.compareAndSet(false, true)) {
      return;
    }
    unsaidFault.set(fault);
    try {
      PrefetchEngine loaded = engine;
      if (loaded != null) {
        loaded.shutDown();
      }
      sayWhyOff();
    } catch (Throwable ignored) {
      // Out of memory. The hooks are off, which is what matters.
    }
    // Last, or a short program that was waiting could end before the line is printed.
    hasSaidWhy = true;
  }

  private void sayWhyOff() {
    Throwable fault = EngineEntry.hasStack() ? unsaidFault.getAndSet(null) : null;
    if (fault != null) {
      Log.failure(fault);
    }
  }

  private void awaitRoom() {
    while (HeapUsage.isShort() || ThisProcess.spareDescriptors() < DESCRIPTORS_TO_LOAD) {
      lacksRoom = true;
      Loading.PROGRESS.signalAll();
      Thread.interrupted();
      LockSupport.parkNanos(RETRY_NANOS);
    }
    lacksRoom = false;
  }

  /** The program may take its last descriptors just after they were counted. */
  private PrefetchEngine build() throws IOException {
    PrefetchEngine built = null;
    for (int attempt = 1; ; attempt++) {
      try {
        built = built != null ? built : new PrefetchEngine(this, instrumentation, interceptor);
        built.start();
        return built;
      } catch (IOException e) {
        if (attempt == ATTEMPTS_TO_LOAD) {
          throw e;
        }
        awaitRoom();
      }
    }
  }

  private void load() {
    try {
      awaitRoom();
      catchUp();
      long start = System.nanoTime();
      patcher.complete();
      PrefetchEngine loaded = build();
      engine = loaded;
      Loading.PROGRESS.signalAll();
      if (controls != null) {
        controls.engineLoaded();
      }
      Log.info("engine loaded in " + (System.nanoTime() - start) / 1_000_000 + " ms");
      if (patcher.hookPositions()) {
        interceptor.keepPositions();
      }
      HeapWatch.start(this, loaded);
    } catch (Throwable e) {
      fail(e);
    }
  }
}
