package dev.tipjar.it.soak;

import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** The ways to read a file. */
enum Form {
  STREAM,
  STREAM_BY_BYTE,
  RANDOM_ACCESS,
  RANDOM_ACCESS_BY_BYTE,
  CHANNEL,
  CHANNEL_AT_OFFSET,
  CHANNEL_SCATTERING,
  ASYNCHRONOUS;

  /** Direct memory is freed only by the collector, which would blur the resident size. */
  private static final ThreadLocal<ByteBuffer> DIRECT =
      ThreadLocal.withInitial(() -> ByteBuffer.allocateDirect(Readers.LONGEST_READ_BYTES));

  /** Fills as much of an array as the file allows, and returns the count or -1. */
  interface Read {
    int at(long offset, byte[] bytes) throws Exception;
  }

  /**
   * An open file.
   *
   * @param position null for a form that does not move it
   */
  record Handle(Closeable file, Read read, Callable<Long> length, @Nullable Callable<Long> position)
      implements Closeable {
    @Override
    public void close() throws IOException {
      file.close();
    }
  }

  private interface ByteSource {
    int read() throws IOException;
  }

  boolean goesByByte() {
    return this == STREAM_BY_BYTE || this == RANDOM_ACCESS_BY_BYTE;
  }

  Handle open(Path path) throws IOException {
    return switch (this) {
      case STREAM, STREAM_BY_BYTE -> stream(new FileInputStream(path.toFile()));
      case RANDOM_ACCESS, RANDOM_ACCESS_BY_BYTE ->
          randomAccess(new RandomAccessFile(path.toFile(), "r"));
      case CHANNEL, CHANNEL_AT_OFFSET, CHANNEL_SCATTERING -> channel(FileChannel.open(path));
      case ASYNCHRONOUS -> asynchronous(AsynchronousFileChannel.open(path));
    };
  }

  private Handle stream(FileInputStream in) {
    FileChannel channel = in.getChannel();
    Read read =
        (offset, bytes) -> {
          in.skip(offset - channel.position());
          return goesByByte() ? byByte(in::read, bytes) : in.read(bytes);
        };
    return new Handle(in, read, channel::size, channel::position);
  }

  private Handle randomAccess(RandomAccessFile file) {
    Read read =
        (offset, bytes) -> {
          file.seek(offset);
          return goesByByte() ? byByte(file::read, bytes) : file.read(bytes);
        };
    return new Handle(file, read, file::length, file::getFilePointer);
  }

  private Handle channel(FileChannel channel) {
    if (this == CHANNEL_AT_OFFSET) {
      Read read = (offset, bytes) -> channel.read(ByteBuffer.wrap(bytes), offset);
      return new Handle(channel, read, channel::size, null);
    }
    Read read =
        (offset, bytes) -> {
          ByteBuffer direct = DIRECT.get();
          int half = bytes.length / 2;
          ByteBuffer[] parts = {direct.slice(0, half), direct.slice(half, bytes.length - half)};
          channel.position(offset);
          long count =
              this == CHANNEL ? channel.read(direct.slice(0, bytes.length)) : channel.read(parts);
          direct.get(0, bytes);
          return (int) count;
        };
    return new Handle(channel, read, channel::size, channel::position);
  }

  private static Handle asynchronous(AsynchronousFileChannel channel) {
    Read read = (offset, bytes) -> channel.read(ByteBuffer.wrap(bytes), offset).get();
    return new Handle(channel, read, channel::size, null);
  }

  private static int byByte(ByteSource source, byte[] bytes) throws IOException {
    for (int count = 0; count < bytes.length; count++) {
      int value = source.read();
      if (value < 0) {
        return count == 0 ? -1 : count;
      }
      bytes[count] = (byte) value;
    }
    return bytes.length;
  }
}
