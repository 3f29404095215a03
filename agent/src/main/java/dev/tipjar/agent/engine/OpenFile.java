package dev.tipjar.agent.engine;

import dev.tipjar.agent.files.FileState;
import dev.tipjar.agent.intercept.ActiveReads;
import dev.tipjar.agent.intercept.EngineEntry;
import dev.tipjar.agent.intercept.Handle;
import dev.tipjar.agent.intercept.Position;
import dev.tipjar.agent.intercept.Token;
import dev.tipjar.agent.os.Sys;
import dev.tipjar.agent.speculation.Speculation;
import dev.tipjar.cache.BlockCache;
import dev.tipjar.cache.event.ReadEvent;
import dev.tipjar.cache.event.ReadListener;
import dev.tipjar.cache.memory.Memory;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.Landing;
import dev.tipjar.cache.store.Outcome;
import dev.tipjar.inference.history.History;
import dev.tipjar.inference.history.ReadHistory;
import java.io.FileDescriptor;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The reads of one handle that the engine knows. Each is answered from the JVM's cache if the
 * contract allows, and otherwise left to the kernel and reported, so that both kinds drive the same
 * prefetching. The position moves last, so until then any read can still be left to the kernel.
 */
public final class OpenFile implements ActiveReads {
  /** By a token's note. */
  private static final List<Outcome> OUTCOMES = List.of(Outcome.HIT, Outcome.LATE, Outcome.MISS);

  private static final int IOVEC_BYTES = 16;

  private final BlockCache cache;
  private final Handle handle;
  private final FileState state;
  private final ReadHistory history;
  private final @Nullable Position position;
  private final Window window;
  private final @Nullable WarmReads warm;

  /** Room for one byte, which a read borrows so as to allocate nothing. */
  private final AtomicReference<byte @Nullable []> spareByte = new AtomicReference<>();

  private final Speculation speculation;

  // The last read. Races are benign: it only picks which reads are speculated at.
  private long lastStart;
  private long lastEnd = Long.MAX_VALUE;

  /**
   * The thread that is reading a line, and read the clock when it began. Only it relies on this.
   */
  private @Nullable Thread lineReader;

  // Tiny reads that the kernel answers are reported once a block. Races between threads that share
  // a position are benign here: a wrong offset makes a wrong hint.
  private long kernelOffset;
  private int quietBytes;
  private int quietUsed;
  private int quietReads;

  OpenFile(
      BlockCache cache, Handle handle, FileState state, History sources, Speculation speculation) {
    this.speculation = speculation;
    this.cache = cache;
    this.handle = handle;
    this.state = state;
    history = sources.open();

    position = handle.position();
    window = new Window(cache, state, history);
    warm = position == null ? null : new WarmReads(cache, state, position, window);
  }

  /** The file behind it. */
  public FileState state() {
    return state;
  }

  /** Where its next read will start, or -1. Another thread may be moving it. */
  public long peekPosition() {
    FileDescriptor fd = handle.borrow();
    if (fd == null) {
      return -1;
    }
    try {
      return peekPosition(fd);
    } finally {
      handle.giveBack(fd);
    }
  }

  /** What the cache expected of a read that one of these left to the kernel with a token. */
  public static Outcome outcomeIn(long token) {
    return OUTCOMES.get(Token.note(token));
  }

  ReadHistory history() {
    return history;
  }

  @Override
  public void readingLine() {
    lineReader = state.answers(state.file()) ? Thread.currentThread() : null;
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public long readByte() {
    Position held = position;
    long offset = held == null ? -1 : held.lockIfInJvm();
    long result = Window.NOTHING;
    if (held != null && offset >= 0) {
      try {
        result = window.takeByte(offset, lineReader == Thread.currentThread());
      } finally {
        held.unlockInJvm(result < 0 ? offset : offset + 1);
      }
    }
    result = result < 0 ? readByteBeyondWindow() : result;
    if (result <= '\r' && (result < 0 || result == '\n' || result == '\r')) {
      lineReader = null;
    }
    return result;
  }

  private long readByteBeyondWindow() {
    if (isQuiet(1)) {
      return Token.PLAIN;
    }
    byte[] spare = spareByte.getAndSet(null);
    byte[] one = spare == null ? new byte[1] : spare;
    long count = readAtPosition(one, 0, 1, 0);
    long result = count < 0 ? count : one[0] & 0xFF;
    spareByte.set(one);
    return result;
  }

  @Override
  public long read(byte @Nullable [] array, long at, int length) {
    Position held = length <= TINY_BYTES ? position : null;
    long offset = held == null ? -1 : held.lockIfInJvm();
    if (held != null && offset >= 0) {
      try {
        if (window.take(offset, array, at, length)) {
          offset += length;
          return length;
        }
      } finally {
        held.unlockInJvm(offset);
      }
    }
    return isQuiet(length) ? Token.PLAIN : readAtPosition(array, at, length, 0);
  }

  @Override
  public long readVector(long address, int count) {
    long total = 0;
    for (int i = 0; i < count; i++) {
      total += Memory.getLong(address + (long) i * IOVEC_BYTES + Long.BYTES);
    }
    return total <= 0 || total > Integer.MAX_VALUE
        ? Token.PLAIN
        : readAtPosition(null, address, (int) total, count);
  }

  @Override
  public long readAt(long address, int length, long offset) {
    if (restsIfUnsafe()) {
      return Token.PLAIN;
    }
    CachedFile file = state.file();
    if (restsIfWarm(file)) {
      return Token.PLAIN;
    }
    if (passesBy(file, offset, length)) {
      return tokenFor(Outcome.MISS);
    }
    int count = answers(file) ? answer(file, offset, null, address, length, 0) : BlockCache.REFUSED;
    return count > 0 ? count : leaveToKernel(file, offset, length);
  }

  @Override
  public void kernelAnswered(long token, long givenOffset, long count) {
    long now = System.nanoTime();
    long nanos = Token.elapsedNanos(token, now);
    long offset = givenOffset >= 0 ? givenOffset : kernelOffset;
    state.kernelRead(state.file(), offset, count);
    if (count <= 0) {
      return;
    }
    CachedFile file = state.file();
    cache.report(
        ReadEvent.ofKernel(
            file, offset, (int) count, outcomeIn(token), now - nanos, nanos, listener(file)));
    if (givenOffset < 0 && count <= TINY_BYTES && file.landing() == Landing.KERNEL) {
      kernelOffset = offset + count;
      quietBytes =
          (int) Math.min(-kernelOffset & (cache.blockBytes() - 1), file.size() - kernelOffset);
    }
  }

  @Override
  public long size() {
    CachedFile file = state.file();
    return state.answers(file) ? file.size() : -1;
  }

  @Override
  public void moving() {
    quietBytes = 0;
  }

  /** Sends its reads through the cache. A line that was begun before has ended unseen. */
  void activate() {
    lineReader = null;
    if (handle.timedBytes() > 0) {
      cache.reportUnaided(
          state.file(), handle.timedBytes(), handle.timedReads(), handle.timedNanos());
    }
    handle.setActive(this);
  }

  /** Stops running ahead of it, for good if it has been closed. */
  void end(boolean closed) {

    if (closed) {
      history.close();
    } else {
      history.forget();
    }
  }

  /** Reports the reads that the cache has not heard of yet. */
  void finish() {
    Position held = window.hasAnswered() ? position : null;
    FileDescriptor fd = handle.get();
    long offset = held == null || fd == null ? -1 : held.lock(fd);
    if (held != null && fd != null && offset >= 0) {
      try {
        window.drain();
      } finally {
        held.unlock(fd, offset);
      }
    }
    reportQuiet();
  }

  /** With {@code vectors} above zero, {@code at} is the address of that many iovec structures. */
  private long readAtPosition(byte @Nullable [] array, long at, int length, int vectors) {
    if (restsIfUnsafe()) {
      return Token.PLAIN;
    }
    CachedFile file = state.file();
    FileDescriptor fd = handle.get();
    if (fd != null
        && warm != null
        && vectors == 0
        && cache.ignores(file)
        && warm.suits(file, length)) {
      return warm.read(fd, file, array, at, length);
    } else if (fd == null || restsIfWarm(file)) {
      return Token.PLAIN;
    }
    reportQuiet();
    Position held = position;
    long offset = held != null && answers(file) ? held.lock(fd) : -1;
    if (held == null || offset < 0) {
      kernelOffset = peekPosition(fd);
      return passesBy(file, kernelOffset, length)
          ? tokenFor(Outcome.MISS)
          : leaveToKernel(file, kernelOffset, length);
    }
    try {
      window.drain();
    } finally {
      held.unlock(fd, offset);
    }
    if (passesBy(file, offset, length)) {
      kernelOffset = offset;
      return tokenFor(Outcome.MISS);
    }
    int count = answer(file, offset, array, at, length, vectors);
    if (count > 0 && advance(held, fd, file, offset, count)) {
      return count;
    }
    kernelOffset = offset;
    // If another thread moved the position meanwhile, nobody knows where the kernel will read.
    return count > 0 ? Token.PLAIN : leaveToKernel(file, offset, length);
  }

  /** Moves the position past a read, unless another thread has moved it since the read began. */
  private boolean advance(Position held, FileDescriptor fd, CachedFile file, long from, int count) {
    long current = held.lock(fd);
    if (current < 0) {
      return false;
    }
    long next = current;
    try {
      if (current == from && count <= TINY_BYTES) {
        window.refill(file, from, count);
      }
      next = current == from ? from + count : current;
    } finally {
      held.unlock(fd, next);
    }
    return current == from;
  }

  private int answer(
      CachedFile file, long offset, byte @Nullable [] array, long at, int length, int vectors) {
    int count =
        vectors == 0
            ? cache.read(file, offset, length, array, at, listener(file))
            : scatter(file, offset, at, vectors);
    // A short read tells the caller where the file ends, which only the kernel may say.
    return count > 0 && count < length && !state.stillEnds(file) ? BlockCache.REFUSED : count;
  }

  private int scatter(CachedFile file, long offset, long at, int vectors) {
    int done = 0;
    for (int i = 0; i < vectors && offset + done < file.size(); i++) {
      long vector = at + (long) i * IOVEC_BYTES;
      int part = (int) Memory.getLong(vector + Long.BYTES);
      int count =
          part == 0
              ? 0
              : cache.read(file, offset + done, part, null, Memory.getLong(vector), listener(file));
      if (count == BlockCache.REFUSED) {
        return count;
      }
      done += count;
    }
    return done;
  }

  /** While reads pass by, the sources must guess no more, and what they have fetched runs out. */
  private ReadListener listener(CachedFile file) {
    return cache.strategyOf(file).passesReadsBy() ? ReadListener.NONE : history;
  }

  /**
   * Returns whether a read should pass the cache by. First it is offered to speculation, unless it
   * follows on from the last: streams see to those.
   */
  private boolean passesBy(CachedFile file, long offset, int length) {
    boolean followsOn =
        offset + length > lastEnd && offset > lastStart && offset - lastEnd < cache.blockBytes();
    lastStart = offset;
    lastEnd = offset + length;
    if (offset < 0) {
      return false;
    }
    cache.awaitSweep(file, offset, length);
    if (!followsOn) {
      speculation.beforeRead(handle.get(), file, offset, length);
    }
    return cache.passesBy(file, offset, length);
  }

  private static long tokenFor(Outcome expected) {
    return Token.reported(OUTCOMES.indexOf(expected));
  }

  private boolean answers(CachedFile file) {
    return !file.isWarm() && state.answers(file);
  }

  private long leaveToKernel(CachedFile file, long offset, int length) {
    return offset < 0 ? Token.PLAIN : tokenFor(cache.probe(file, offset, length));
  }

  /**
   * Makes the handle passive if this thread may not enter the engine, and returns whether it did.
   * Every read that goes beyond the window asks first. The next stall makes it active again.
   */
  private boolean restsIfUnsafe() {
    if (EngineEntry.isSafe()) {
      return false;
    }
    handle.setActive(null);
    return true;
  }

  /** Makes the handle passive again if there is nothing to win, and returns whether it did. */
  private boolean restsIfWarm(CachedFile file) {
    if (!cache.ignores(file)) {
      return false;
    }
    handle.setActive(null);
    end(false);
    return true;
  }

  private boolean isQuiet(int length) {
    if (length > quietBytes) {
      return false;
    }
    quietBytes -= length;
    quietUsed += length;
    quietReads++;
    return true;
  }

  private void reportQuiet() {
    int used = quietUsed;
    quietBytes = 0;
    if (used > 0) {
      int reads = quietReads;
      quietUsed = 0;
      quietReads = 0;
      cache.reportHits(state.file(), Math.max(0, kernelOffset), used, reads, history);
    }
  }

  private long peekPosition(FileDescriptor fd) {
    try {
      return position != null ? position.peek(fd) : Sys.seek(fd, -1);
    } catch (IOException closed) {
      return -1;
    }
  }
}
