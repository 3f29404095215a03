package dev.tipjar.agent.speculation;

import dev.tipjar.agent.files.FileState;
import dev.tipjar.agent.intercept.Paths;
import dev.tipjar.cache.BlockCache;
import dev.tipjar.cache.store.HintSource;
import dev.tipjar.inference.speculation.host.HintBatch;
import dev.tipjar.inference.speculation.host.Host;
import dev.tipjar.inference.speculation.host.HostFile;
import java.io.FileDescriptor;
import java.lang.instrument.Instrumentation;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Gives speculation the engine's files, which are only those that the options allow. */
final class EngineHost implements Host {

  /** Each takes a thread, and the kernel looks up few names of one directory at once. */
  private static final int MAX_LOOK_UPS = 16;

  /** Bounds the bytes that one wrong search can waste. */
  private static final long MAX_HORIZON_BYTES = 64 << 20;

  private record LookUp(String path, EngineFile file) {}

  private final BlockCache cache;
  private final ProgramFiles files;
  private final Executor executor;
  private final HintSource source;
  private final LoadedClasses classes;

  /** One object for each file of the current batch, whatever name or descriptor led to it. */
  private final Map<FileState, EngineFile> open = new HashMap<>();

  private final Batches batches = new Batches();
  private boolean tooFarAhead;

  // Guarded by lookUps.
  private final ArrayDeque<LookUp> lookUps = new ArrayDeque<>();
  private int lookingUp;

  EngineHost(
      BlockCache cache,
      ProgramFiles files,
      Executor executor,
      HintSource source,
      Instrumentation instrumentation) {
    this.cache = cache;
    this.files = files;
    this.executor = executor;
    this.source = source;
    classes = new LoadedClasses(instrumentation);
  }

  @Override
  public byte @Nullable [] classFile(Class<?> type) {
    return classes.classFile(type);
  }

  @Override
  public long spareHeapBytes() {
    return SpareHeap.bytes();
  }

  @Override
  public @Nullable HostFile file(FileDescriptor descriptor) {
    FileState state = files.fileOf(descriptor);
    if (state == null) {
      return null;
    }
    EngineFile file = open.get(state);
    if (file == null) {
      file = new EngineFile(cache);
      file.settle(state);
      open.put(state, file);
    }
    return file.state() == HostFile.State.OPEN ? file : null;
  }

  @Override
  public long position(FileDescriptor descriptor) {
    return files.positionOf(descriptor);
  }

  @Override
  public HostFile openAhead(String path) {
    EngineFile file = new EngineFile(cache);
    String absolute = path.indexOf('\0') < 0 ? Paths.absolute(path) : null;
    boolean withinPace = absolute != null && files.isWithinPace(absolute);
    tooFarAhead |= absolute != null && !withinPace;
    if (absolute == null || !withinPace) {
      file.settle(null);
      return file;
    }
    synchronized (lookUps) {
      lookUps.add(new LookUp(absolute, file));
      if (lookingUp == MAX_LOOK_UPS) {
        return file;
      }
      lookingUp++;
    }
    executor.execute(
        new Runnable() {
          @Override
          public void run() {
            for (LookUp next = nextLookUp(); next != null; next = nextLookUp()) {
              next.file().settle(files.foresee(next.path()));
            }
          }
        });
    return file;
  }

  private @Nullable LookUp nextLookUp() {
    synchronized (lookUps) {
      lookingUp -= lookUps.isEmpty() ? 1 : 0;
      return lookUps.poll();
    }
  }

  @Override
  public boolean isTooFarAhead() {
    return tooFarAhead;
  }

  @Override
  public HintBatch newBatch() {
    open.clear();
    tooFarAhead = false;
    LaneBatch batch = new LaneBatch(cache, source);
    batches.add(batch);
    return batch;
  }

  void withdrawAbandoned() {
    batches.withdrawAbandoned(System.nanoTime());
  }

  /** Hints are needed in the cache twice, by speculation and then by the application. */
  @Override
  public long horizonBytes() {
    return Math.min(MAX_HORIZON_BYTES, cache.stats().capacityBytes() / 8);
  }
}
