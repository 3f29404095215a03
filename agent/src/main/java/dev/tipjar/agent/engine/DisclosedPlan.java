package dev.tipjar.agent.engine;

import dev.tipjar.agent.files.FileState;
import dev.tipjar.agent.intercept.Paths;
import dev.tipjar.cache.HintSequence;
import java.io.File;
import java.io.FileDescriptor;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A plan as one hint sequence. */
final class DisclosedPlan implements Plan {
  private final PrefetchEngine engine;
  private final HintSequence hints;

  // Most plans name one file many times over.
  private @Nullable Object last;
  private @Nullable String lastPath;
  private @Nullable FileState lastState;

  DisclosedPlan(PrefetchEngine engine, HintSequence hints) {
    this.engine = engine;
    this.hints = hints;
  }

  @Override
  public void file(Object file) {
    range(file, 0, HintSequence.TO_END);
  }

  @Override
  public synchronized void range(Object file, long offset, long length) {
    if (file != last) {
      FileDescriptor fd = Descriptors.of(file);
      OpenFile open = fd == null ? null : engine.activate(fd);
      lastState = open == null ? null : open.state();
      lastPath = pathOf(file);
      last = file;
    }
    if (lastState != null) {
      hints.add(lastState.file(), offset, length);
      engine.activateAll(lastState);
    } else if (lastPath != null) {
      hints.add(lastPath, offset, length);
    }
  }

  @Override
  public synchronized void close() {
    last = null;
    lastState = null;
    engine.cache().applyReads();
    hints.withdraw();
  }

  private static @Nullable String pathOf(Object file) {
    if (file instanceof Path path) {
      return path.getFileSystem() == FileSystems.getDefault() ? Paths.absolute(path) : null;
    } else if (file instanceof File name) {
      return Paths.absolute(name.getPath());
    }
    return file instanceof String ? Paths.absolute(file) : null;
  }
}
