package dev.tipjar.it.differential;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** One open file, with every object through which it can be read. It may have been closed. */
final class Handle implements Closeable {
  /** How it is opened. */
  enum Kind {
    STREAM,
    BUFFERED_STREAM,
    NIO_STREAM,
    RANDOM_ACCESS,
    /** A {@code RandomAccessFile} and a stream over the same descriptor. */
    SHARED_DESCRIPTOR,
    CHANNEL,
    ASYNCHRONOUS,
    WRITABLE_RANDOM_ACCESS,
    WRITABLE_CHANNEL;

    boolean isWritable() {
      return this == WRITABLE_RANDOM_ACCESS || this == WRITABLE_CHANNEL;
    }
  }

  final Subject subject;
  final Kind kind;

  // Those that its kind lacks are null.
  RandomAccessFile file;
  InputStream stream;
  AsynchronousFileChannel asynchronous;
  private FileChannel channel;

  /** Until when the contract lets it miss a change by another process. */
  long mayBeStaleUntilNanos = System.nanoTime();

  /** Whether it is known to be closed. An interrupt closes it without this. */
  boolean closed;

  Handle(Subject subject, Kind kind, Path path) throws IOException {
    this.subject = subject;
    this.kind = kind;
    switch (kind) {
      case STREAM -> stream = new FileInputStream(path.toFile());
      case BUFFERED_STREAM -> stream = new BufferedInputStream(new FileInputStream(path.toFile()));
      case NIO_STREAM -> stream = Files.newInputStream(path);
      case RANDOM_ACCESS -> file = new RandomAccessFile(path.toFile(), "r");
      case WRITABLE_RANDOM_ACCESS -> file = new RandomAccessFile(path.toFile(), "rw");
      case SHARED_DESCRIPTOR -> {
        file = new RandomAccessFile(path.toFile(), "r");
        stream = new FileInputStream(file.getFD());
      }
      case CHANNEL -> channel = FileChannel.open(path);
      case WRITABLE_CHANNEL -> channel = FileChannel.open(path, READ, WRITE);
      case ASYNCHRONOUS -> asynchronous = AsynchronousFileChannel.open(path);
    }
  }

  boolean hasChannel() {
    return channel != null || file != null || stream instanceof FileInputStream;
  }

  /** Made only when it is asked for, as in a real program. */
  FileChannel channel() {
    if (channel != null) {
      return channel;
    }
    return stream instanceof FileInputStream in ? in.getChannel() : file.getChannel();
  }

  /** Moves the position in one of the ways that it has. A mere stream can only go on. */
  void moveTo(long offset, Dice dice) throws IOException {
    if (file != null && !dice.oneIn(4)) {
      file.seek(offset);
    } else if (stream instanceof FileInputStream && dice.oneIn(2)) {
      stream.skip(offset - channel().position());
    } else if (hasChannel()) {
      channel().position(offset);
    } else if (stream != null) {
      stream.skip(dice.upToBits(12));
    }
  }

  /** Waits until the contract obliges it to show every change. */
  void awaitFresh() throws InterruptedException {
    TimeUnit.NANOSECONDS.sleep(mayBeStaleUntilNanos - System.nanoTime());
  }

  @Override
  public void close() throws IOException {
    closed = true;
    for (Closeable part : new Closeable[] {stream, file, channel, asynchronous}) {
      if (part != null) {
        part.close();
      }
    }
  }

  @Override
  public String toString() {
    return kind + " of " + subject;
  }
}
