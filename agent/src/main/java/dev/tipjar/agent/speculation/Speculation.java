package dev.tipjar.agent.speculation;

import dev.tipjar.agent.base.AgentThread;
import dev.tipjar.agent.base.Log;
import dev.tipjar.agent.options.Option;
import dev.tipjar.agent.options.Options;
import dev.tipjar.cache.BlockCache;
import dev.tipjar.cache.CacheStats.DeviceStats;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.HintSource;
import dev.tipjar.cache.store.Outcome;
import dev.tipjar.inference.speculation.SearchResult;
import dev.tipjar.inference.speculation.Speculator;
import dev.tipjar.inference.speculation.capture.Stall;
import dev.tipjar.inference.speculation.host.Timer;
import java.io.FileDescriptor;
import java.lang.instrument.Instrumentation;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The engine's switch for speculation. The interpreter is loaded only once reads have stalled that
 * no other source foresaw. A failure here switches off speculation alone. Any thread may call it.
 */
public final class Speculation {
  private static final String SOURCE = "speculation";
  private static final String GATEWAY = "java.lang.TipjarHints";

  /** A marked method whose searches find nothing loses about 3% of its time to them. */
  private static final int REST_FACTOR = 32;

  /** Loading the interpreter, reading the first classes and searching take about a budget each. */
  private static final int BUDGETS_TO_GET_READY = 3;

  /** A file's head and its index take a stall each, without any loop. */
  private static final int STALLS_BEFORE_LOADING = 3;

  private final BlockCache cache;
  private final ProgramFiles files;
  private final Executor executor;
  private final Class<?> caller;
  private final Instrumentation instrumentation;
  private final HintSource source;
  private final AtomicInteger stalls = new AtomicInteger();
  private volatile @Nullable Speculator speculator;
  private volatile @Nullable EngineHost host;
  private volatile long budgetNanos;
  private volatile long restUntilNanos = System.nanoTime();
  private volatile boolean stopped;
  private Map<String, Boolean> earlierVerdicts = Map.of();

  /** Creates it. The class that calls {@link #beforeRead} marks where a stalled stack ends. */
  public Speculation(
      BlockCache cache,
      ProgramFiles files,
      Executor executor,
      Instrumentation instrumentation,
      Class<?> caller) {
    this.cache = cache;
    this.files = files;
    this.executor = executor;
    this.caller = caller;
    this.instrumentation = instrumentation;
    source = cache.source(SOURCE, HintSource.Kind.FORETOLD);
  }

  /** Applies {@code speculate} and {@code speculation-budget}. */
  public synchronized void apply(Options options) {
    budgetNanos = TimeUnit.MILLISECONDS.toNanos(options.count(Option.SPECULATION_BUDGET));
    source.setEnabled(options.isOn(Option.SPECULATE) && budgetNanos > 0 && !stopped);
    Speculator running = speculator;
    if (running != null && budgetNanos > 0) {
      running.setBudgetNanos(budgetNanos);
    }
  }

  /** Called before a read that does not follow on from the last. May keep the thread a while. */
  public void beforeRead(
      @Nullable FileDescriptor descriptor, CachedFile file, long offset, int length) {
    if (!source.isEnabled()
        || offset >= file.size()
        || file.isWarm()
        || !cache.maySearch(file)
        || cache.probe(file, offset, length) != Outcome.MISS) {
      return;
    }
    Speculator running = speculator;
    if (running != null) {
      long stallNanos = (long) file.device().timings().diskNanos();
      try {
        long heldNanos = running.onStall(new Stall(caller, descriptor, offset, length, stallNanos));
        if (heldNanos > 0) {
          cache.heldForSearch(file, heldNanos);
        }
      } catch (StackOverflowError | OutOfMemoryError ignored) {
        // The thread is near a limit of its own, and goes without hints this time.
      } catch (RuntimeException | LinkageError | InternalError e) {
        switchOff(e);
      }
    } else if (hasRoom() && stalls.incrementAndGet() == STALLS_BEFORE_LOADING) {
      cache.expectHintsWithin(BUDGETS_TO_GET_READY * budgetNanos);
      executor.execute(
          new Runnable() {
            @Override
            public void run() {
              start();
            }
          });
    }
  }

  /** Speculates from the start of the calling method, which has a bare {@code @Discloses}. */
  public void speculateFromMarkedMethod() {
    Speculator running =
        (source.isEnabled() && System.nanoTime() - restUntilNanos >= 0 && hasRoom())
            ? start()
            : null;
    if (running == null) {
      return;
    }
    long start = System.nanoTime();
    boolean inVain;
    try {
      Class<?> gateway = Class.forName(GATEWAY, false, null);
      inVain = !running.speculateNow(new Stall(gateway, null, 0, 0, stallNanos()));
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException("a marked method did not come through " + GATEWAY, e);
    }
    if (inVain && running.hasStarted()) {
      // The method may be called all the time on data that is warm.
      long now = System.nanoTime();
      restUntilNanos = now + REST_FACTOR * (now - start);
    }
  }

  /** The read has not happened yet, so the slowest device stands in for its own. */
  private long stallNanos() {
    long slowest = TimeUnit.MILLISECONDS.toNanos(1);
    for (DeviceStats device : cache.stats().devices()) {
      slowest = Math.max(slowest, device.diskNanos());
    }
    return slowest;
  }

  /** Even the interpreter's own classes take some of the heap. */
  private static boolean hasRoom() {
    return SpareHeap.bytes() >= Speculator.LEAST_SPARE_HEAP_BYTES;
  }

  private @Nullable Speculator start() {
    Speculator running = speculator;
    return running != null ? running : create();
  }

  private synchronized @Nullable Speculator create() {
    if (speculator == null && source.isEnabled()) {
      Supervision supervision = new Supervision();
      EngineHost made = new EngineHost(cache, files, executor, source, instrumentation);
      host = made;
      Speculator created = new Speculator(made, Timer.SYSTEM, supervision, supervision);
      created.setBudgetNanos(budgetNanos);
      created.assume(earlierVerdicts);
      speculator = created;
    }
    return speculator;
  }

  /** Takes, before the first read, whether each site paid in earlier runs. */
  public synchronized void assume(Map<String, Boolean> verdicts) {
    earlierVerdicts = verdicts;
  }

  /** Returns whether each site that this run tried has paid. */
  public Map<String, Boolean> verdicts() {
    Speculator running = speculator;
    return running == null ? Map.of() : running.verdicts();
  }

  /** Called by the engine's scheduler about twice a second. */
  public void chores() {
    EngineHost loaded = host;
    if (loaded != null) {
      loaded.withdrawAbandoned();
    }
  }

  /** Ends speculation for good. */
  public synchronized void stop() {
    stopped = true;
    source.setEnabled(false);
    Speculator running = speculator;
    if (running != null) {
      running.close();
    }
  }

  private void switchOff(Throwable cause) {
    stop();
    Log.warn("speculation is off; all else goes on: " + cause);
  }

  /** Returns the counters, for the stats file. */
  public Map<String, Object> stats() {
    Speculator running = speculator;
    Map<String, Object> all = new LinkedHashMap<>();
    all.put("enabled", source.isEnabled());
    all.put("loaded", running != null);
    if (running != null) {
      StatsFields.add(all, running.stats());
    }
    return all;
  }

  private final class Supervision implements Speculator.Listener, ThreadFactory {
    private final Prospects prospects = new Prospects();

    @Override
    public Thread newThread(Runnable task) {
      return AgentThread.create(SOURCE, task);
    }

    @Override
    public void served(SearchResult result) {
      cache.spentSearching(result.busyNanos());
      boolean rising = prospects.areRising(result);
      if (!rising || result.hints() > 0) {
        cache.expectHintsWithin(rising ? BUDGETS_TO_GET_READY * budgetNanos : 0);
      }
    }

    @Override
    public void failed(Throwable cause) {
      StackTraceElement[] trace = cause.getStackTrace();
      Log.debug(
          "speculation failed at one stall: "
              + cause
              + (trace.length > 0 ? " at " + trace[0] : ""));
    }

    @Override
    public void switchedOff(Throwable cause) {
      switchOff(cause);
    }
  }
}
