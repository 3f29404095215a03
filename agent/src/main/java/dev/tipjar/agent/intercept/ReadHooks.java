package dev.tipjar.agent.intercept;

import dev.tipjar.agent.bridge.Bridge;
import dev.tipjar.agent.os.Sys;
import java.io.FileDescriptor;
import java.io.IOException;
import java.io.RandomAccessFile;
import org.jspecify.annotations.Nullable;

/**
 * The hooks on reads, positions and sizes: the hot path. A handle is <i>passive</i>, and its reads
 * are at most timed, until one is slow; the engine then makes it <i>active</i>.
 *
 * <p>Whatever the engine throws is {@linkplain EngineEntry#contain contained}, and the native runs.
 * {@link Position#enter} alone is left unguarded: if the position cannot be written back, running
 * the native would give wrong bytes.
 */
abstract class ReadHooks extends Bridge {
  /** Reading the clock twice costs a warm read some percent, so most reads are not timed. */
  private static final int TIMED_ONE_IN = 16;

  /**
   * After a stall every read is timed, so that stalls which are far apart, as under readahead, are
   * all seen. One read for each microsecond of the stall costs a twentieth of it at most.
   */
  private static final int STALL_NANOS_PER_TIMED_READ = 1000;

  private static final int MOST_TIMED_READS = 1 << 14;

  /** So many timed reads, most of them tiny, make a handle worth a word to the engine. */
  private static final int TINY_SAMPLES = 64;

  final Handles handles = new Handles();
  final KnownSizes sizes = new KnownSizes();
  final Supervisor supervisor;
  final long slowNanos;
  volatile boolean off;

  ReadHooks(long slowNanos, Supervisor supervisor) {
    this.slowNanos = slowNanos;
    this.supervisor = supervisor;
  }

  /** A passive handle has made about so many tiny reads in a row, all of them quick. */
  abstract void readsTiny(Handle handle, int count);

  /** A passive handle's read was slow. */
  abstract void stalled(Handle handle, long nanos);

  @Override
  public final long readByte(FileDescriptor fd) {
    Handle handle = handles.get(fd);
    if (handle == null) {
      return PASS;
    }
    ActiveReads active = handle.active();
    if (active == null) {
      return enter(handle, fd, passive(handle));
    }
    long mine = Position.mark();
    long result;
    try {
      result = permitted(active).readByte();
    } catch (Throwable e) {
      // As in Position.recover. There may be no room to call that.
      if (handle.position != null && handle.position.state == mine) {
        handle.position.state = Position.IN_JVM;
      }
      result = failed(handle, e);
    }
    return result >= 0 ? result : enter(handle, fd, result);
  }

  @Override
  public final long readArray(FileDescriptor fd, byte @Nullable [] array, int at, int length) {
    // With any other arguments the native returns or throws before it touches the file.
    boolean usual = array != null && at >= 0 && length > 0 && length <= array.length - at;
    return usual ? read(fd, array, at, length) : PASS;
  }

  @Override
  public final long readMemory(FileDescriptor fd, long address, int length) {
    return length > 0 ? read(fd, null, address, length) : PASS;
  }

  private long read(FileDescriptor fd, byte @Nullable [] array, long at, int length) {
    Handle handle = handles.get(fd);
    if (handle == null) {
      return PASS;
    }
    ActiveReads active = handle.active();
    if (active == null || (array == null && handle.readsIntoMappings)) {
      return enter(handle, fd, passive(handle));
    }
    long mine = Position.mark();
    long result;
    try {
      result = permitted(active).read(array, at, length);
    } catch (Throwable e) {
      if (handle.position != null && handle.position.state == mine) {
        handle.position.state = Position.IN_JVM;
      }
      result = failed(handle, e);
    }
    return result >= 0 ? result : enter(handle, fd, result);
  }

  @Override
  public final long readVector(FileDescriptor fd, long address, int count) {
    Handle handle = handles.get(fd);
    if (handle == null) {
      return PASS;
    }
    long result;
    try {
      ActiveReads active = handle.readsIntoMappings ? null : handle.active();
      result = active == null ? passive(handle) : permitted(active).readVector(address, count);
    } catch (Throwable e) {
      result = failed(handle, e);
    }
    return result >= 0 ? result : enter(handle, fd, result);
  }

  @Override
  public final long readAt(FileDescriptor fd, long address, int length, long offset) {
    Handle handle = handles.get(fd);
    if (handle == null || length <= 0 || offset < 0 || offset + length < 0) {
      return PASS;
    }
    try {
      ActiveReads active = handle.readsIntoMappings ? null : handle.active();
      return active == null ? passive(handle) : permitted(active).readAt(address, length, offset);
    } catch (Throwable e) {
      return failed(handle, e);
    }
  }

  @Override
  public final void readingIntoMapping(FileDescriptor fd) {
    Handle handle = handles.get(fd);
    if (handle != null) {
      handle.readsIntoMappings = true;
    }
  }

  @Override
  public final void afterByte(long value, long token, FileDescriptor fd) {
    try {
      afterNative(value < 0 ? value : 1, token, fd, -1);
    } catch (StackOverflowError e) {
      // Here and below: the native has moved the position, so its result must reach the program.
    }
  }

  @Override
  public final void afterRead(long count, long token, FileDescriptor fd) {
    try {
      afterNative(count, token, fd, -1);
    } catch (StackOverflowError e) {
      // As above.
    }
  }

  @Override
  public final void afterReadAt(long count, long token, FileDescriptor fd, long offset) {
    afterNative(count, token, fd, offset);
  }

  @Override
  public final void afterPosition(long token, FileDescriptor fd) {
    try {
      afterNative(0, token, fd, -1);
    } catch (StackOverflowError e) {
      // As above.
    }
  }

  private void afterNative(long count, long token, FileDescriptor fd, long offset) {
    Handle handle = token == PASS || token == Token.PLAIN ? null : handles.get(fd);
    if (handle == null) {
      return;
    }
    Position position = handle.position();
    if ((token & Token.ENTERED) != 0 && position != null) {
      position.leave();
    }
    if ((token & Token.TIMED) != 0) {
      afterTimed(handle, token, offset, count);
    }
  }

  private void afterTimed(Handle handle, long token, long offset, long count) {
    try {
      ActiveReads active = handle.active();
      if ((token & Token.REPORTED) == 0) {
        long nanos = Token.elapsedNanos(token, System.nanoTime());
        // Copying takes up to a nanosecond a byte even when nothing waits for storage.
        boolean slow = slowNanos == 0 || nanos >= slowNanos + count;
        if (count > 0 && handle.timedBytes > 0) {
          handle.timedReads++;
          handle.timedBytes += count;
          handle.timedNanos += nanos;
        } else if (slow) {
          // The first stall also pays for starting, and says little of the rate.
          handle.timedBytes = 1;
        }
        if (slow) {
          handle.readsToTime = (int) Math.min(MOST_TIMED_READS, nanos / STALL_NANOS_PER_TIMED_READ);
          stalled(handle, nanos);
        } else if (offset < 0 && count > 0 && handle.position() != null) {
          sampleSize(handle, count);
        }
      } else if (active != null && EngineEntry.isSafe()) {
        permitted(active).kernelAnswered(token, offset, count);
      }
    } catch (Throwable e) {
      contain(e);
    }
  }

  private void sampleSize(Handle handle, long count) {
    handle.tinySamples =
        Math.max(0, handle.tinySamples + (count <= ActiveReads.TINY_BYTES ? 1 : -1));
    if (handle.tinySamples >= TINY_SAMPLES) {
      handle.tinySamples = 0;
      readsTiny(handle, TINY_SAMPLES * (handle.readsToTime > 0 ? 1 : TIMED_ONE_IN));
    }
  }

  @Override
  public final void readingLine(Object file, FileDescriptor fd) {
    // A subclass may find the end of its line without the hooks seeing that.
    Handle handle = file.getClass() == RandomAccessFile.class ? handles.get(fd) : null;
    ActiveReads active = handle == null ? null : handle.active();
    try {
      if (active != null) {
        active.readingLine();
      }
    } catch (Throwable e) {
      contain(e);
    }
  }

  @Override
  public final long skip(FileDescriptor fd, long count) {
    return count > 0 ? moveWithin(fd, count) : usePosition(fd);
  }

  @Override
  public final long available(FileDescriptor fd) {
    long left = moveWithin(fd, 0);
    if (left < 0) {
      sizes.doubt();
    }
    return Math.min(left, Integer.MAX_VALUE);
  }

  /**
   * Skips so many bytes and answers that count, or with 0 answers how many are left. Whatever would
   * show the end of the file is left to the kernel.
   */
  private long moveWithin(FileDescriptor fd, long count) {
    Handle handle = handles.get(fd);
    Position position = handle == null ? null : handle.position();
    if (handle != null && position != null && position.canStayInJvm()) {
      long size = count > 0 ? rememberedSize(handle) : sizeForProgram(handle, fd);
      long start = size > 0 ? position.skipWithin(fd, count, size) : -1;
      if (start >= 0) {
        return count > 0 ? count : size - start;
      }
    }
    return usePosition(fd);
  }

  @Override
  public final long seek(FileDescriptor fd, long offset) {
    Handle handle = handles.get(fd);
    if (handle == null) {
      return PASS;
    }
    Position position = handle.position();
    ActiveReads active = handle.active();
    // Within the file no seek can fail; beyond it, only the kernel knows the limit.
    if (active != null && position != null && (offset < 0 || offset <= rememberedSize(handle))) {
      long reached = position.seekInJvm(offset);
      if (reached >= 0) {
        return reached;
      }
    }
    if (active != null && offset >= 0) {
      active.moving();
    }
    return enter(handle, fd, Token.PLAIN);
  }

  @Override
  public final long usePosition(FileDescriptor fd) {
    Handle handle = handles.get(fd);
    return handle == null ? PASS : enter(handle, fd, Token.PLAIN);
  }

  @Override
  public final void expose(FileDescriptor fd) {
    Handle handle = handles.get(fd);
    Position position = handle == null ? null : handle.position();
    if (position != null) {
      position.expose(fd);
    }
  }

  @Override
  public final long size(FileDescriptor fd) {
    Handle handle = handles.get(fd);
    return handle == null ? PASS : sizeForProgram(handle, fd);
  }

  @Override
  public final void doubtSizes() {
    sizes.doubt();
  }

  private long sizeForProgram(Handle handle, FileDescriptor fd) {
    return sizes.answer(handle, fd, rememberedSize(handle));
  }

  private long rememberedSize(Handle handle) {
    try {
      ActiveReads active = handle.active();
      return active == null ? PASS : active.size();
    } catch (Throwable e) {
      return failed(handle, e);
    }
  }

  @Override
  public final long filePointer(FileDescriptor fd) throws IOException {
    long token = seek(present(fd), -1);
    if (token >= 0) {
      return token;
    }
    try {
      return Sys.streamPosition(fd);
    } finally {
      afterPosition(token, fd);
    }
  }

  @Override
  public final long fileLength(FileDescriptor fd) throws IOException {
    long answer = size(present(fd));
    if (answer < 0) {
      answer = Sys.streamLength(fd, Handles.numberOf(fd));
      sizes.doubt();
    }
    return answer;
  }

  /** A stream that was made without its constructor, as a mock is, has no descriptor. */
  private static FileDescriptor present(@Nullable FileDescriptor fd) throws IOException {
    if (fd == null) {
      throw new IOException("Stream Closed");
    }
    return fd;
  }

  /** With too little stack the engine is not entered, and boxing a result could lose it. */
  @SuppressWarnings("removal")
  private static ActiveReads permitted(ActiveReads active) {
    return System.getSecurityManager() == null || !EngineEntry.hasStack()
        ? active
        : PrivilegedReads.over(active);
  }

  private long passive(Handle handle) {
    boolean timed = ++handle.passiveReads % TIMED_ONE_IN == 0;
    if (handle.readsToTime > 0) {
      handle.readsToTime--;
      timed = true;
    }
    return timed && !off ? Token.timed() : Token.PLAIN;
  }

  private static long enter(Handle handle, FileDescriptor fd, long token) {
    Position position = handle.position();
    if (position == null) {
      return token;
    }
    position.enter(fd);
    return token | Token.ENTERED;
  }

  final void contain(Throwable caught) {
    EngineEntry.contain(caught, supervisor);
  }

  private long failed(Handle handle, Throwable caught) {
    Position position = handle.position();
    if (position != null) {
      position.recover();
    }
    contain(caught);
    return Token.PLAIN;
  }
}
