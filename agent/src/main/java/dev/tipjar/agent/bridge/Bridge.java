package dev.tipjar.agent.bridge;

import java.io.FileDescriptor;
import java.io.IOException;
import java.nio.MappedByteBuffer;
import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/**
 * All that patched JDK code calls.
 *
 * <p>A method that runs before a native returns either an <i>answer</i>, zero or more, which takes
 * the native's place, or a negative <i>token</i>. After a token the native runs as it always did,
 * and if it returns, the matching method gets its result and the token. A path is a {@code String},
 * {@code File}, {@code Path} or the bytes of a name.
 */
public abstract class Bridge {
  /** The token that needs nothing done afterwards. */
  public static final long PASS = -1;

  /** Set once, before any class is patched. */
  @SuppressWarnings({"NonFinalStaticField", "NullAway.Init"})
  public static Bridge hooks;

  /**
   * Every direct buffer is a {@code MappedByteBuffer}, but only a real mapping has this field set.
   */
  private static final long MAPPED_FILE =
      Unsafe.getUnsafe().objectFieldOffset(MappedByteBuffer.class, "fd");

  /** Before a read of one byte at the file's position. */
  public abstract long readByte(FileDescriptor fd);

  /** Before a read into an array at the file's position. The arguments are unchecked. */
  public abstract long readArray(FileDescriptor fd, byte @Nullable [] array, int at, int length);

  /** Before a read into native memory at the file's position. */
  public abstract long readMemory(FileDescriptor fd, long address, int length);

  /** Before a scattering read. The address holds {@code count} iovec structures. */
  public abstract long readVector(FileDescriptor fd, long address, int count);

  /** Before a read into native memory at a given offset. */
  public abstract long readAt(FileDescriptor fd, long address, int length, long offset);

  /** At the start of a channel's read into a buffer, or into an array of them. */
  public final void readingInto(FileDescriptor fd, @Nullable Object target) {
    if (target instanceof Object[] buffers) {
      for (Object buffer : buffers) {
        readingInto(fd, buffer);
      }
    } else if (target instanceof MappedByteBuffer
        && Unsafe.getUnsafe().getReference(target, MAPPED_FILE) != null) {
      readingIntoMapping(fd);
    }
  }

  /** Before a read whose target is a file's mapping, which may have no storage behind it. */
  public abstract void readingIntoMapping(FileDescriptor fd);

  /** After {@link #readByte}. */
  public abstract void afterByte(long value, long token, FileDescriptor fd);

  /** After any other read at the file's position. */
  public abstract void afterRead(long count, long token, FileDescriptor fd);

  /** After {@link #readAt}. */
  public abstract void afterReadAt(long count, long token, FileDescriptor fd, long offset);

  /** Before the position is set, or with a negative offset asked for. */
  public abstract long seek(FileDescriptor fd, long offset);

  /** Before a stream skips. Its answer is how far it did. */
  public abstract long skip(FileDescriptor fd, long count);

  /** Before a stream is asked how much is left. */
  public abstract long available(FileDescriptor fd);

  /** At the start of {@code RandomAccessFile.readLine}. */
  public abstract void readingLine(Object file, FileDescriptor fd);

  /** Before any other native that uses the position. It never answers. */
  public abstract long usePosition(FileDescriptor fd);

  /** After any native that uses the position and is no read. */
  public abstract void afterPosition(long token, FileDescriptor fd);

  /** The application is being given the descriptor, and may pass it to native code. */
  public abstract void expose(FileDescriptor fd);

  /** Before the size is asked for. */
  public abstract long size(FileDescriptor fd);

  /** After the kernel has given a file's size, or before a transfer, which depends on one. */
  public abstract void doubtSizes();

  /** The whole of {@code RandomAccessFile.getFilePointer}. */
  public abstract long filePointer(FileDescriptor fd) throws IOException;

  /** The whole of {@code RandomAccessFile.length}, where that is a native. */
  public abstract long fileLength(FileDescriptor fd) throws IOException;

  /** Before an open or a look-up. It never answers. */
  public abstract long startTimer();

  /** After a {@code FileInputStream} is opened. */
  public abstract void openedInput(long token, FileDescriptor fd, Object path);

  /** After a {@code FileOutputStream} is opened. */
  public abstract void openedOutput(FileDescriptor fd, Object path);

  /** After a {@code RandomAccessFile} is opened. */
  public abstract void openedRandom(long token, FileDescriptor fd, Object path, int mode);

  /** After a channel is opened, relative to a directory's descriptor if that is not negative. */
  public abstract void openedChannel(
      FileDescriptor fd,
      long token,
      int directory,
      Object path,
      boolean read,
      boolean write,
      boolean direct);

  /** Before a descriptor is closed. */
  public abstract void closing(FileDescriptor fd);

  /** Before a lock is taken. */
  public abstract void locking(FileDescriptor fd);

  /** After a lock is taken, or a child process has ended: others may have changed files. */
  public abstract void synchronised();

  /** Before a file is mapped, with the JDK's code for the mode. */
  public abstract void mapping(FileDescriptor fd, int mode);

  /** Before a directory is listed. */
  public abstract void listing(Object path);

  /** After a path's attributes are read. */
  public abstract void lookedUp(long token, Object path);

  /** Before a path is deleted. */
  public abstract void deleting(Object path);

  /** Before a path is renamed. */
  public abstract void renaming(Object from, Object to);

  /** Before a child process is started. */
  public abstract void spawning();

  /** Before {@code Thread.stop} strikes some thread. */
  public abstract void stopping();

  /** After the platform MBean server is created, and before anyone else has it. */
  public abstract void managing(Object server);

  /** After the Flight Recorder is created, and before its first recording. */
  public abstract void recording();

  /** Before a carrier of virtual threads is created. */
  public abstract void carrying();
}
