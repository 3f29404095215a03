package dev.tipjar.agent.engine;

import dev.tipjar.agent.base.Log;
import dev.tipjar.agent.cluster.Cluster;
import dev.tipjar.agent.files.FileRegistry;
import dev.tipjar.agent.files.FileState;
import dev.tipjar.agent.files.Scope;
import dev.tipjar.agent.intercept.Handle;
import dev.tipjar.agent.intercept.Interceptor;
import dev.tipjar.agent.options.Option;
import dev.tipjar.agent.options.Options;
import dev.tipjar.agent.os.Sys;
import dev.tipjar.agent.os.ThisProcess;
import dev.tipjar.agent.speculation.ProgramFiles;
import dev.tipjar.agent.speculation.Speculation;
import dev.tipjar.cache.BlockCache;
import dev.tipjar.cache.plan.FileResolver;
import dev.tipjar.cache.plan.PolicyKind;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.Settings;
import dev.tipjar.cache.threads.Clock;
import dev.tipjar.inference.history.History;
import java.io.FileDescriptor;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.util.Locale;
import java.util.concurrent.Executor;
import jdk.internal.misc.VM;
import org.jspecify.annotations.Nullable;

/**
 * Builds the cache, its sources and its threads, and is what the rest of the agent sees of them.
 */
public final class PrefetchEngine implements ProgramFiles {
  final Interceptor interceptor;
  final FileRegistry files;
  final Sources sources;
  final RecentSlowness slowness;
  private final BlockCache cache;
  private final Workers workers;
  private final Events events;
  private final Instrumentation instrumentation;
  private final Speculation speculation;
  private final Pause pause = new Pause();
  private final @Nullable Cluster cluster;

  // Guarded by this.
  private Options applied;
  private boolean standingAside;

  /** Builds an engine that has touched nothing yet. */
  public PrefetchEngine(
      RunningAgent agent, Instrumentation instrumentation, Interceptor interceptor)
      throws IOException {
    this.interceptor = interceptor;
    this.instrumentation = instrumentation;
    Sys.selfTest();
    Options options = agent.options();
    applied = options;
    Limits limits =
        new Limits(
            Runtime.getRuntime().maxMemory(), VM.maxDirectMemory(), ThisProcess.memoryLimitBytes());
    Settings settings = limits.cache(options);
    slowness = new RecentSlowness(settings.slowNanos());
    workers =
        new Workers(
            agent,
            Limits.workers(ThisProcess.threadLimit()),
            new Runnable() {
              @Override
              public void run() {
                cache().schedule();
              }
            },
            new Runnable() {
              @Override
              public void run() {
                chores();
              }
            },
            new Runnable() {
              @Override
              public void run() {
                giveBack();
              }
            });
    cache =
        new BlockCache(
            settings,
            Clock.SYSTEM,
            workers,
            new FileResolver() {
              @Override
              public @Nullable CachedFile resolve(String path) {
                return versionOf(find(path, false));
              }

              @Override
              public @Nullable CachedFile resolveDisclosed(String path) {
                return versionOf(find(path, true));
              }
            });
    cluster = options.isSet(Option.CLUSTER) ? new Cluster(options, cache, agent, workers) : null;
    cache.setStrategyLog(new DebugStrategyLog());
    Scope scope = new Scope(options, cache);
    files =
        new FileRegistry(
            cache, scope, workers, slowness, limits.knownFiles(), limits.directoryEntries());
    sources =
        new Sources(cache, new Explorer(files.lookUps(), interceptor.listed()), workers, limits);
    events = new Events(this);
    speculation = new Speculation(cache, this, workers, instrumentation, OpenFile.class);
    apply(options);
  }

  /**
   * Connects it to the hooks, and takes on the handles that have stalled so far. If this throws, it
   * may be called again.
   */
  public void start() throws IOException {
    // Writers must be heard of before the earlier ones are counted, and both before any attach.
    interceptor.connect(events);
    files.addEarlierWriters(interceptor.handles());
    events.open();
    workers.start();
    if (cluster != null) {
      cluster.start();
    }
    for (Handle handle : interceptor.handles().all()) {
      if (handle.hasStalled()) {
        events.stalled(handle);
      }
    }
    workers.execute(
        new Runnable() {
          @Override
          public void run() {
            files.sides().noteLocks();
            CompilerBudget.restrict(instrumentation);
          }
        });
  }

  /** Applies the options that can change while reads are running. */
  public synchronized void apply(Options options) {
    applied = options;
    slowness.paused = standingAside || !options.isOn(Option.ENABLED);
    pause.release();
    cache.setPolicy(PolicyKind.valueOf(options.get(Option.POLICY).toUpperCase(Locale.ROOT)));
    cache.setDepthLimit(
        options.isSet(Option.DEPTH) ? options.count(Option.DEPTH) : Integer.MAX_VALUE);
    cache.setLinear(options.isOn(Option.LINEAR));
    sources.apply(options);
    speculation.apply(options);
    if (slowness.paused) {
      pause.hold(cache, interceptor.handles().all());
    }
    if (cluster != null) {
      cluster.apply(options);
    }
  }

  /** Acts as with {@code enabled=off}, whatever the options say, or heeds them again. */
  public synchronized void standAside(boolean aside) {
    standingAside = aside;
    if (aside) {
      // First, since the rest may load classes, and in a full heap each costs many collections.
      cache.setCapacity((long) Settings.MIN_BLOCKS * cache.blockBytes());
    } else {
      cache.setCapacity(Capacity.of(applied, this));
    }
    apply(applied);
  }

  /** Stops prefetching after a failure, and gives back what it can. Allocates nothing itself. */
  public void shutDown() {
    workers.stop();
  }

  /** The cache. */
  public BlockCache cache() {
    return cache;
  }

  /** The sources that learn from reads. */
  public History history() {
    return sources.history;
  }

  /** Speculative pre-execution. */
  public Speculation speculation() {
    return speculation;
  }

  /** The cluster's client, if there is one. */
  public @Nullable Cluster cluster() {
    return cluster;
  }

  /** Runs tasks that may block, on the agent's threads. What they throw switches the agent off. */
  public Executor executor() {
    return workers;
  }

  /** How many times a file was opened ahead of the application. */
  public long filesOpenedAhead() {
    return files.sides().everOpened();
  }

  /** An empty plan for disclosed reads. */
  public Plan openPlan() {
    return new DisclosedPlan(this, cache.newSequence(sources.disclosed));
  }

  @Override
  public @Nullable FileState fileOf(FileDescriptor fd) {
    OpenFile open = activate(fd);
    return open == null ? null : open.state();
  }

  @Override
  public long positionOf(FileDescriptor fd) {
    OpenFile open = activate(fd);
    return open == null ? -1 : open.peekPosition();
  }

  @Override
  public @Nullable FileState foresee(String path) {
    return find(path, false);
  }

  @Override
  public boolean isWithinPace(String path) {
    return files.isWithinPace(path);
  }

  private @Nullable FileState find(String path, boolean disclosed) {
    FileState state = files.resolve(path, disclosed);
    // The application may have it open: from before anything was slow, or in a busy directory.
    for (int number = 0; number < interceptor.handles().limit(); number++) {
      Handle handle = interceptor.handles().at(number);
      if (handle != null
          && (state == null || handle.attachment() == null)
          && path.equals(handle.path())) {
        OpenFile open = attach(handle, false, false);
        state = state == null && open != null ? open.state() : state;
      }
    }
    if (state != null) {
      state.named();
      activateAll(state);
    }
    return state;
  }

  private static @Nullable CachedFile versionOf(@Nullable FileState state) {
    return state == null ? null : state.file();
  }

  /** Sends a descriptor's reads through the cache. Null if it may not be read. May block. */
  public @Nullable OpenFile activate(FileDescriptor fd) {
    Handle handle = interceptor.handles().get(fd);
    OpenFile open = handle == null ? null : attach(handle, false, false);
    if (open != null) {
      activateAll(open.state());
    }
    return open;
  }

  void activateAll(FileState state) {
    for (Handle handle : state.handles()) {
      activate(handle);
    }
  }

  void activate(Handle handle) {
    if (handle.active() == null
        && !slowness.paused
        && handle.attachment() instanceof OpenFile open) {
      open.activate();
      // A failure or a pause that came just before must not be undone.
      if (interceptor.isOff() || slowness.paused) {
        handle.setActive(null);
      }
    }
  }

  /** The engine's side of a handle, made if need be; see {@link FileRegistry#attach}. */
  @Nullable OpenFile attach(Handle handle, boolean justOpened, boolean onlyIfSuspect) {
    if (handle.attachment() instanceof OpenFile open) {
      return open;
    }
    FileState state = handle.isReadable() ? files.attach(handle, justOpened, onlyIfSuspect) : null;
    if (state == null) {
      return null;
    }
    if (Log.isDebugEnabled()) {
      Log.debug(state.path() + " lands in the " + state.file().landing());
    }
    OpenFile made = new OpenFile(cache, handle, state, sources.history, speculation);
    OpenFile open = (OpenFile) handle.attachIfAbsent(made);
    if (handle.isClosed()) {
      files.detach(handle, state);
    }
    return open;
  }

  private void giveBack() {
    cache.setDepthLimit(0);
    files.clear();
    cache.setCapacity((long) Settings.MIN_BLOCKS * cache.blockBytes());
    speculation.stop();
    if (cluster != null) {
      cluster.stop();
    }
    files.sides().stop();
  }

  private void chores() {
    events.findAbandoned();
    speculation.chores();
    files.dropExpired();
    files.sides().retryCloses();
  }
}
