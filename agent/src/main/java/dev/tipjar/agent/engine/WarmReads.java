package dev.tipjar.agent.engine;

import dev.tipjar.agent.files.FileState;
import dev.tipjar.agent.intercept.ActiveReads;
import dev.tipjar.agent.intercept.Position;
import dev.tipjar.agent.intercept.Token;
import dev.tipjar.agent.os.Sys;
import dev.tipjar.cache.BlockCache;
import dev.tipjar.cache.memory.Memory;
import dev.tipjar.cache.store.CachedFile;
import java.io.FileDescriptor;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Reads at the position of a warm file, for a program that makes tiny ones. There is no stall to
 * remove, only system calls, so the window is filled straight from the kernel and no block is kept.
 * The larger reads in between are made here too, since giving the position back would cost two more
 * calls each time.
 */
final class WarmReads {
  /** Beside a read of this size, two more calls do not count. */
  private static final int LARGEST_BYTES = 32 << 10;

  /** So many reads in a row that are not tiny show that the program has moved on. */
  private static final int PATIENCE = 16;

  private final BlockCache cache;
  private final FileState state;
  private final Position position;
  private final Window window;

  /** Races are benign: it only decides when the handle rests. */
  private int largerInARow = PATIENCE;

  WarmReads(BlockCache cache, FileState state, Position position, Window window) {
    this.cache = cache;
    this.state = state;
    this.position = position;
    this.window = window;
  }

  /** Counts a read that the window could not answer, and returns whether to go on like this. */
  boolean suits(CachedFile file, int length) {
    largerInARow = length <= ActiveReads.TINY_BYTES ? 0 : Math.min(PATIENCE, largerInARow + 1);
    return largerInARow < PATIENCE && position.canStayInJvm() && state.answers(file);
  }

  /** Returns the count, or a token for any read that is unusual or reaches the end of the file. */
  long read(FileDescriptor fd, CachedFile file, byte @Nullable [] array, long at, int length) {
    long offset = length <= LARGEST_BYTES ? position.lock(fd) : -1;
    if (offset < 0) {
      return Token.PLAIN;
    }
    int wanted;
    try {
      window.drain();
      wanted = length <= ActiveReads.TINY_BYTES ? window.lengthFor(offset) : length;
    } finally {
      position.unlock(fd, offset);
    }
    wanted = (int) Math.min(wanted, Math.max(0, file.size() - offset));
    long buffer = wanted < length ? 0 : Memory.allocate(wanted);
    try {
      boolean answered =
          buffer != 0
              && fetch(fd, file, offset, buffer, wanted)
              && advance(fd, file, offset, buffer, wanted, length);
      if (answered) {
        Memory.copy(buffer, array, at, length);
      }
      return answered ? length : Token.PLAIN;
    } finally {
      Memory.free(buffer);
    }
  }

  /** An error is dropped: the application's own read will meet it. */
  private boolean fetch(FileDescriptor fd, CachedFile file, long offset, long buffer, int length) {
    long start = System.nanoTime();
    int count;
    try {
      count = Sys.readFully(fd, buffer, length, offset);
    } catch (IOException e) {
      return false;
    }
    if (cache.isSlow(System.nanoTime() - start, count)) {
      file.stalled();
    }
    if (count < length) {
      state.kernelRead(file, offset + count, -1);
    }
    return count == length && fd.valid();
  }

  /** Moves the position past a read, unless another thread has moved it since the read began. */
  private boolean advance(
      FileDescriptor fd, CachedFile file, long from, long buffer, int fetched, int length) {
    long current = position.lock(fd);
    if (current < 0) {
      return false;
    }
    long next = current;
    try {
      if (current == from && length <= ActiveReads.TINY_BYTES) {
        window.load(file, from, buffer, fetched, from + length);
      }
      next = current == from ? from + length : current;
    } finally {
      position.unlock(fd, next);
    }
    return current == from;
  }
}
