package dev.tipjar.cluster.disk;

import com.sun.nio.file.ExtendedOpenOption;
import dev.tipjar.wire.FileVersion;
import dev.tipjar.wire.Pages;
import java.io.Closeable;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import jdk.internal.misc.Unsafe;

/**
 * An open file of an export. It is read with O_DIRECT, because a network mount can keep old pages
 * under new attributes. Only a local file system may do without.
 */
final class ExportedFile implements Closeable {
  private static final Unsafe UNSAFE = Unsafe.getUnsafe();
  private static final long NUMBER = UNSAFE.objectFieldOffset(FileDescriptor.class, "fd");

  private final String export;
  private final String path;
  private final Path real;
  private final FileChannel opened;

  /** The same descriptor, free of the JDK's rule that direct reads be whole server blocks. */
  private final FileChannel reader;

  /** The JDK has no fstat; a stat of this link is one. */
  private final Path descriptor;

  private final int number;
  private final boolean direct;

  private ExportedFile(String export, String path, Path real, FileChannel opened, boolean direct) {
    this.direct = direct;
    this.export = export;
    this.path = path;
    this.real = real;
    this.opened = opened;
    FileDescriptor fd =
        (FileDescriptor)
            UNSAFE.getReference(opened, UNSAFE.objectFieldOffset(opened.getClass(), "fd"));
    reader = new FileInputStream(fd).getChannel();
    number = UNSAFE.getInt(fd, NUMBER);
    descriptor = Path.of("/proc/self/fd/" + number);
  }

  static ExportedFile open(String export, String path, Path real) throws IOException {
    FileChannel channel;
    boolean direct = true;
    try {
      channel = FileChannel.open(real, LinkOption.NOFOLLOW_LINKS, ExtendedOpenOption.DIRECT);
    } catch (IOException | UnsupportedOperationException noDirectReads) {
      channel = FileChannel.open(real, LinkOption.NOFOLLOW_LINKS, StandardOpenOption.READ);
      direct = false;
    }
    return new ExportedFile(export, path, real, channel, direct);
  }

  /** A buffer that {@link #read} can fill with so many pages. */
  static ByteBuffer allocate(int pages) {
    return ByteBuffer.allocateDirect((pages + 1) * Pages.BYTES).alignedSlice(Pages.BYTES);
  }

  /** Whether what was opened is a regular file with this real path. */
  boolean isAt(Path place) {
    try {
      return Files.readSymbolicLink(descriptor).equals(place) && Files.isRegularFile(descriptor);
    } catch (IOException e) {
      return false;
    }
  }

  /** Whether the attributes after an open are those of the stored file, not remembered ones. */
  boolean hasFreshAttributes() throws IOException {
    return Mount.of(number) != Mount.UNCHECKED;
  }

  /** Its version as last seen by this machine's kernel. */
  FileVersion version() throws IOException {
    Map<String, Object> stat =
        Files.readAttributes(descriptor, "unix:size,ino,lastModifiedTime,ctime");
    return new FileVersion(
        export,
        path,
        (Long) Objects.requireNonNull(stat.get("size")),
        (Long) Objects.requireNonNull(stat.get("ino")),
        nanos(stat, "lastModifiedTime"),
        nanos(stat, "ctime"),
        0);
  }

  /**
   * Whether it is still this version, after a read. A read makes a writable FUSE mount ask its
   * client for attributes again, and an open does that for NFS and SMB.
   */
  boolean isStill(FileVersion version) throws IOException {
    if (!isAt(real)) {
      return false;
    }
    FileChannel.open(real, LinkOption.NOFOLLOW_LINKS).close();
    return version().equals(version);
  }

  /** Leaves exactly these bytes in the buffer, or throws. The offset is that of a page. */
  void read(long offset, int length, ByteBuffer buffer) throws IOException {
    if (!direct && Mount.of(number) != Mount.LOCAL) {
      throw new IOException("its mount has no O_DIRECT, and may hold old pages");
    }
    buffer.clear().limit((int) Pages.count(length) * Pages.BYTES);
    while (buffer.position() < length) {
      if (reader.read(buffer, offset + buffer.position()) <= 0) {
        throw new IOException("the file ended early");
      }
    }
    buffer.position(0).limit(length);
  }

  @Override
  public void close() throws IOException {
    opened.close();
  }

  private static long nanos(Map<String, Object> stat, String name) {
    return ((FileTime) Objects.requireNonNull(stat.get(name))).to(TimeUnit.NANOSECONDS);
  }
}
