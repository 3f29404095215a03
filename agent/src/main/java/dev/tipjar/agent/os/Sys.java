package dev.tipjar.agent.os;

import dev.tipjar.agent.bridge.Natives;
import dev.tipjar.agent.patch.NativesFactory;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.FileSystem;
import java.nio.file.Path;
import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/** System calls that ignore interrupts and take none of the JDK's locks. */
public final class Sys {
  private static final int END_OF_FILE = -1;

  /** O_RDONLY, O_NONBLOCK in case the path has become a FIFO, O_NOCTTY and O_CLOEXEC. */
  private static final int OPEN_FLAGS = 0x800 | 0x100 | 0x80000;

  private static final Natives NATIVES = natives();
  private static final FileSystem FILES = (FileSystem) NATIVES.fileSystem();
  private static final Unsafe UNSAFE = Unsafe.getUnsafe();
  private static final long MODE = field("st_mode");
  private static final long DEVICE = field("st_dev");
  private static final long INODE = field("st_ino");
  private static final long SIZE = field("st_size");
  private static final long MTIME_SECONDS = field("st_mtime_sec");
  private static final long MTIME_NANOS = field("st_mtime_nsec");
  private static final long CTIME_SECONDS = field("st_ctime_sec");
  private static final long CTIME_NANOS = field("st_ctime_nsec");

  private Sys() {}

  /** Throws unless every call works on this JDK. */
  public static void selfTest() throws IOException {
    int number = open("/proc/self/comm");
    Stat stat = fstat(number);
    close(number);
    boolean reads;
    long buffer = UNSAFE.allocateMemory(1);
    try (FileInputStream in = new FileInputStream("/proc/self/comm")) {
      reads = readFully(in.getFD(), buffer, 1, 0) == 1 && seek(in.getFD(), -1) == 0;
    } finally {
      UNSAFE.freeMemory(buffer);
    }
    if (!reads || stat == null || !stat.isRegular() || stat("/proc/self", true) == null) {
      throw new IOException("this JDK's system calls do not behave as expected");
    }
  }

  /** Reads until the buffer is full or the file ends, and returns the count. */
  public static int readFully(FileDescriptor fd, long address, int length, long offset)
      throws IOException {
    int done = 0;
    while (done < length) {
      int count = NATIVES.pread(fd, address + done, length - done, offset + done);
      if (count == END_OF_FILE) {
        break;
      } else if (count < 0) {
        throw new IOException("the read was cut short");
      }
      done += count;
    }
    return done;
  }

  /** Sets the position, or with a negative offset returns it. */
  public static long seek(FileDescriptor fd, long offset) throws IOException {
    return NATIVES.seek(fd, offset);
  }

  /** The position, failing as the native of a stream does. */
  public static long streamPosition(FileDescriptor fd) throws IOException {
    try {
      return NATIVES.seek(fd, -1);
    } catch (IOException e) {
      throw asStreamFailure(fd, e);
    }
  }

  /** The size, as the native of a stream gives it: a channel's differs for block devices. */
  public static long streamLength(FileDescriptor fd, int number) throws IOException {
    Stat stat = fstat(number);
    try {
      return stat != null ? stat.size() : NATIVES.size(fd);
    } catch (IOException e) {
      throw asStreamFailure(fd, e);
    }
  }

  /** The attributes of an open file, or null on any error. */
  public static @Nullable Stat fstat(int number) {
    try {
      return toStat(NATIVES.fstat(number));
    } catch (Exception e) {
      return null;
    }
  }

  /** The attributes at a path, or null on any error. */
  public static @Nullable Stat stat(String path, boolean followLinks) {
    try {
      return toStat(NATIVES.stat(path(path), followLinks));
    } catch (Exception e) {
      return null;
    }
  }

  /** Opens a file for reading and returns its number, or -1 on any error. */
  public static int open(String path) {
    return open(path, OPEN_FLAGS);
  }

  /** Like {@link #open(String)}, for reads that pass the page cache by. */
  public static int openUncached(String path) {
    try {
      // Its value depends on the processor.
      Field direct = Class.forName("sun.nio.fs.UnixConstants").getDeclaredField("O_DIRECT");
      int flag = UNSAFE.getInt(UNSAFE.staticFieldBase(direct), UNSAFE.staticFieldOffset(direct));
      return open(path, OPEN_FLAGS | flag);
    } catch (ReflectiveOperationException e) {
      return -1;
    }
  }

  private static int open(String path, int flags) {
    try {
      return NATIVES.open(path(path), flags, 0);
    } catch (Exception e) {
      return -1;
    }
  }

  /** Closes what {@link #open} opened. This drops the process's POSIX locks on the file. */
  public static void close(int number) {
    try {
      NATIVES.close(number);
    } catch (Exception ignored) {
      // Nothing was written, and Linux has released the number all the same.
    }
  }

  /** The real path of an open file, or null. It does not touch the file's own storage. */
  public static @Nullable String pathOf(int number) {
    try {
      return FILES.provider().readSymbolicLink(path("/proc/self/fd/" + number)).toString();
    } catch (IOException e) {
      return null;
    }
  }

  /** A path of the built-in file system. */
  public static Path path(String path) {
    return FILES.getPath(path);
  }

  private static IOException asStreamFailure(FileDescriptor fd, IOException e) {
    return fd.valid() ? e : new IOException("Stream Closed");
  }

  private static Stat toStat(Object attributes) {
    return new Stat(
        new FileKey(UNSAFE.getLong(attributes, DEVICE), UNSAFE.getLong(attributes, INODE)),
        UNSAFE.getInt(attributes, MODE),
        UNSAFE.getLong(attributes, SIZE),
        nanos(attributes, MTIME_SECONDS, MTIME_NANOS),
        nanos(attributes, CTIME_SECONDS, CTIME_NANOS));
  }

  private static long nanos(Object attributes, long seconds, long nanos) {
    return UNSAFE.getLong(attributes, seconds) * 1_000_000_000 + UNSAFE.getLong(attributes, nanos);
  }

  private static Natives natives() {
    try {
      return (Natives) NativesFactory.create();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this JDK's system calls cannot be reached", e);
    }
  }

  private static long field(String name) {
    try {
      return UNSAFE.objectFieldOffset(Class.forName("sun.nio.fs.UnixFileAttributes"), name);
    } catch (ClassNotFoundException e) {
      throw new LinkageError("this JDK's file attributes cannot be read", e);
    }
  }
}
