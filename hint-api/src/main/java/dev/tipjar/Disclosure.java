package dev.tipjar;

import java.io.Closeable;
import java.io.File;
import java.io.FileDescriptor;
import java.nio.file.Path;
import java.util.function.BiConsumer;

/**
 * A sequence of reads that the program is about to make, in the order it will make them. Get one
 * from {@link Hints#open()}. Fetching may begin with the first hint, and more may be added while
 * earlier ones are being read.
 *
 * <p>A file is given by name or by an open handle: a {@link java.io.RandomAccessFile}, a {@link
 * java.io.FileInputStream}, a {@link java.nio.channels.FileChannel} or a {@link FileDescriptor}, an
 * asynchronous file channel, or one of the JDK's buffering streams and readers around these. A
 * handle's position is neither used nor moved, and the handle is never closed.
 *
 * <p>Hints are advice, so no method here throws. The program may skip, repeat or reorder the reads.
 * These are ignored: a null or missing file, a handle that is closed or is no file's, a negative
 * offset, a length that is not positive, bytes past the end of a file, and all that follows {@link
 * #close()}.
 *
 * <p>Any thread may call any method.
 */
public final class Disclosure implements AutoCloseable {

  /** What a program gets when there is no agent. */
  static final Disclosure IGNORED = new Disclosure(new Object());

  private static final long[] WHOLE_FILE = {};

  /** The agent's side of this disclosure, as {@link Hints} describes it. */
  private final Object plan;

  Disclosure(Object plan) {
    this.plan = plan;
  }

  /**
   * Adds a whole file, to be read from start to end.
   *
   * @param file the file
   */
  public void file(Path file) {
    add(file, WHOLE_FILE);
  }

  /**
   * Adds a whole file, to be read from start to end.
   *
   * @param file the file
   */
  public void file(File file) {
    add(file, WHOLE_FILE);
  }

  /**
   * Adds a whole file, to be read from start to end.
   *
   * @param name the file's name, absolute or relative to the working directory
   */
  public void file(String name) {
    add(name, WHOLE_FILE);
  }

  /**
   * Adds a whole file, to be read from start to end.
   *
   * @param handle an open handle of the file
   */
  public void file(Closeable handle) {
    add(handle, WHOLE_FILE);
  }

  /**
   * Adds a whole file, to be read from start to end.
   *
   * @param descriptor an open descriptor of the file
   */
  public void file(FileDescriptor descriptor) {
    add(descriptor, WHOLE_FILE);
  }

  /**
   * Adds one range of a file.
   *
   * @param file the file
   * @param offset where the range starts, in bytes from the start of the file
   * @param length how many bytes it holds
   */
  public void range(Path file, long offset, long length) {
    add(file, new long[] {offset, length});
  }

  /**
   * Adds one range of a file.
   *
   * @param file the file
   * @param offset where the range starts, in bytes from the start of the file
   * @param length how many bytes it holds
   */
  public void range(File file, long offset, long length) {
    add(file, new long[] {offset, length});
  }

  /**
   * Adds one range of a file.
   *
   * @param name the file's name, absolute or relative to the working directory
   * @param offset where the range starts, in bytes from the start of the file
   * @param length how many bytes it holds
   */
  public void range(String name, long offset, long length) {
    add(name, new long[] {offset, length});
  }

  /**
   * Adds one range of a file.
   *
   * @param handle an open handle of the file
   * @param offset where the range starts, in bytes from the start of the file
   * @param length how many bytes it holds
   */
  public void range(Closeable handle, long offset, long length) {
    add(handle, new long[] {offset, length});
  }

  /**
   * Adds one range of a file.
   *
   * @param descriptor an open descriptor of the file
   * @param offset where the range starts, in bytes from the start of the file
   * @param length how many bytes it holds
   */
  public void range(FileDescriptor descriptor, long offset, long length) {
    add(descriptor, new long[] {offset, length});
  }

  /** Withdraws what has not been read. Closing again does nothing. */
  @Override
  public void close() {
    if (plan instanceof Runnable withdrawal) {
      withdrawal.run();
    }
  }

  @SuppressWarnings("unchecked") // The link to the agent fixes these types.
  private void add(Object file, long[] range) {
    if (plan instanceof BiConsumer<?, ?> hints) {
      ((BiConsumer<Object, long[]>) hints).accept(file, range);
    }
  }
}
