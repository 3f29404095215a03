package dev.tipjar.agent.speculation;

import dev.tipjar.agent.files.FileState;
import dev.tipjar.cache.BlockCache;
import dev.tipjar.cache.memory.Memory;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.Landing;
import dev.tipjar.cache.store.Outcome;
import dev.tipjar.inference.speculation.host.HostFile;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One of the engine's files, as speculation sees it. */
final class EngineFile implements HostFile {
  private final BlockCache cache;
  private volatile @Nullable FileState found;
  private volatile State state = State.OPENING;

  EngineFile(BlockCache cache) {
    this.cache = cache;
  }

  /** Ends the opening. A file whose prefetched blocks would have nowhere to stay is refused too. */
  void settle(@Nullable FileState file) {
    boolean usable =
        file != null && (file.file().landing() == Landing.JVM || file.file().device().keepsPages());
    found = usable ? file : null;
    state = usable ? State.OPEN : State.REFUSED;
  }

  /** Returns the current version of an open file. */
  CachedFile version() {
    return Objects.requireNonNull(found).file();
  }

  @Override
  public State state() {
    return state;
  }

  @Override
  public long size() {
    return version().size();
  }

  @Override
  public boolean isResident(long offset, int length) {
    CachedFile file = version();
    return file.isWarm() || cache.probe(file, offset, length) == Outcome.HIT;
  }

  @Override
  public boolean copy(long offset, byte[] target, int length) {
    CachedFile file = version();
    if (cache.peek(file, offset, length, target, 0) == length) {
      return true;
    }
    long buffer = isResident(offset, length) ? Memory.allocate(length) : 0;
    if (buffer == 0) {
      return false;
    }
    try {
      // The kernel holds these pages, so this does not stall.
      boolean whole = file.source().read(offset, buffer, length) == length;
      if (whole) {
        Memory.copy(buffer, target, 0, length);
      }
      return whole;
    } catch (IOException leftToTheApplication) {
      return false;
    } finally {
      Memory.free(buffer);
    }
  }
}
