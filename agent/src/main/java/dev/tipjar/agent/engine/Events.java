package dev.tipjar.agent.engine;

import dev.tipjar.agent.files.FileState;
import dev.tipjar.agent.intercept.Engine;
import dev.tipjar.agent.intercept.Handle;
import dev.tipjar.agent.intercept.Handles;
import dev.tipjar.agent.intercept.Paths;
import dev.tipjar.agent.intercept.Position;
import dev.tipjar.cache.store.CachedFile;
import java.io.FileDescriptor;
import org.jspecify.annotations.Nullable;

/** What the engine does when the application opens, closes, locks, looks up or deletes a file. */
final class Events implements Engine {
  private final PrefetchEngine engine;

  /** Until the earlier writers are counted, only writers are heard. */
  private volatile boolean open;

  Events(PrefetchEngine engine) {
    this.engine = engine;
  }

  void open() {
    open = true;
  }

  @Override
  public void opened(Handle handle, boolean slowly) {
    if (handle.isWritable()) {
      engine.files.openedForWriting(handle);
    }
    if (engine.interceptor.isOff()) {
      return;
    }
    boolean slowLately = engine.slowness.admits(slowly);
    boolean idle = !slowLately && !engine.files.isAnswering() && !engine.cache().hasNames();
    String path = open && !idle ? handle.path() : null;
    FileDescriptor fd = handle.get();
    // The agent reads these itself, on the application's threads too.
    if (!open || idle || fd == null || isKernelFile(path)) {
      return;
    }
    engine.files.sides().noteNumber(Handles.numberOf(fd));
    if (handle.isReadable()) {
      boolean named = path != null && engine.cache().isNamed(path);
      if (slowLately && path != null) {
        engine.files.opened(path);
      }
      if (slowLately && path != null && !handle.isWritable()) {
        engine.sources.nextFiles.opened(path);
      }
      if (!named && path != null && engine.files.statIsAlwaysSlow(path)) {
        // A stall will attach it, on a worker.
        return;
      }
      // Now, because the attributes are fresh: after a read, a stat can be a round trip.
      OpenFile file = engine.attach(handle, true, !named);
      if (file != null) {
        begin(handle, file.state(), named ? path : null);
      }
    }
  }

  private void begin(Handle handle, FileState state, @Nullable String hintedName) {
    CachedFile file = state.file();
    if (hintedName != null) {
      state.named();
      engine.cache().named(hintedName, file);
    }
    if (hintedName != null || file.isForetold() || (state.volume().isSuspect() && !file.isWarm())) {
      engine.activate(handle);
    }
  }

  @Override
  public void stalled(Handle handle) {
    engine.slowness.renew();
    if (handle.attachment() instanceof OpenFile file) {
      wake(handle, file);
    } else {
      attachLater(handle, true);
    }
  }

  @Override
  public void readsTiny(Handle handle) {
    Position position = handle.position();
    if (position == null || !position.canStayInJvm()) {
      return;
    }
    if (!(handle.attachment() instanceof OpenFile file)) {
      attachLater(handle, false);
    } else if (file.state().answers(file.state().file())) {
      engine.activate(handle);
    }
  }

  /** On a worker, since the stat that it takes can be a round trip. */
  private void attachLater(Handle handle, boolean stalled) {
    if (open && handle.isReadable() && handle.claimAttaching()) {
      engine
          .executor()
          .execute(
              new Runnable() {
                @Override
                public void run() {
                  OpenFile file = engine.attach(handle, false, false);
                  if (file != null && stalled) {
                    wake(handle, file);
                  } else if (file != null) {
                    readsTiny(handle);
                  }
                }
              });
    }
  }

  private void wake(Handle handle, OpenFile file) {
    file.state().volume().stalled();
    file.state().file().stalled();
    engine.activate(handle);
  }

  @Override
  public void closing(Handle handle) {
    OpenFile file = handle.attachment() instanceof OpenFile attached ? attached : null;
    engine.files.closing(handle, file == null ? null : file.state());
    if (file != null && !engine.interceptor.isOff()) {
      file.finish();
      file.end(true);
      CachedFile version = file.state().file();
      engine.files.closed(file.state());
      long prefix = file.history().prefixBytes();
      boolean unheard = prefix == 0 && engine.cache().strategyOf(version).passesReadsBy();
      if (!version.isWarm() && !handle.isWritable() && !unheard) {
        engine.sources.nextFiles.closed(prefix, prefix >= version.size());
      }
    }
  }

  @Override
  public void abandoned(Handle handle) {
    OpenFile file = handle.attachment() instanceof OpenFile attached ? attached : null;
    engine.files.detach(handle, file == null ? null : file.state());
    if (file != null) {
      file.end(true);
      engine.files.closed(file.state());
    }
  }

  /** Lets go of the handles whose streams were leaked. */
  void findAbandoned() {
    for (Handle handle : engine.interceptor.handles().removeAbandoned()) {
      abandoned(handle);
    }
  }

  @Override
  public void locking(Handle handle) {
    engine.files.locking(handle);
  }

  @Override
  public void mappingForWriting(Handle handle) {
    engine.files.mappingForWriting(handle);
  }

  @Override
  public void synchronised() {
    engine.files.synchronised();
  }

  @Override
  public void lookedUp(Object path, boolean slowly) {
    String name = open && engine.slowness.admits(slowly) ? Paths.absolute(path) : null;
    if (name != null && !isKernelFile(name)) {
      engine.sources.nextFiles.lookedUp(name);
    }
  }

  @Override
  public void removing(Object path) {
    String name = Paths.absolute(path);
    if (name == null) {
      engine.files.sides().closeAll();
    } else {
      engine.files.lookUps().removing(name);
      engine.files.sides().removing(name);
    }
  }

  @Override
  public void spawning() {
    engine.files.sides().spawning();
  }

  private static boolean isKernelFile(@Nullable String path) {
    return path != null && (path.startsWith("/proc/") || path.startsWith("/sys/"));
  }
}
