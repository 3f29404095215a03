package dev.tipjar.it.unnoticed;

import static dev.tipjar.it.unnoticed.Depths.OVERFLOW;
import static java.nio.channels.FileChannel.MapMode.READ_WRITE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.tipjar.it.scenario.Scenario;
import dev.tipjar.it.scenario.Scene;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;

/**
 * Every hook, at every depth near the end of the stack. A call either has its whole effect or
 * overflows with none, and the cache answers afterwards as it did before.
 */
final class Overflows {
  /** Larger than the cache, so that reads miss, and so that leaked pins would use it up. */
  private static final int LARGE_BYTES = 3_000_000;

  private static final int PIECE_BYTES = 9_000;

  private static final List<FileChannel> NEVER_CLOSED = new ArrayList<>();

  private Overflows() {}

  @Scenario(bytes = LARGE_BYTES)
  static void randomAccessAtEveryDepth(Scene scene) throws Exception {
    byte[] original = scene.original(0);
    byte[] piece = new byte[PIECE_BYTES];
    try (RandomAccessFile in = new RandomAccessFile(scene.file().toFile(), "r")) {
      Cursor cursor = new Cursor(in, original);
      Depths.each(
          depth -> {
            int at = cursor.jump();
            cursor.check(depth.attempt(in::read), original[at] & 0xFF, 1);
            for (int length : new int[] {8, PIECE_BYTES}) {
              at = cursor.jump();
              long count = depth.attempt(() -> in.read(piece, 0, length));
              cursor.check(count, length, length);
              require(
                  count == OVERFLOW || Arrays.equals(piece, 0, length, original, at, at + length));
            }
            at = cursor.jump();
            cursor.check(depth.attempt(in::getFilePointer), at, 0);
            cursor.jump();
            cursor.check(depth.attempt(in::length), original.length, 0);
            int target = cursor.jump() + 100;
            cursor.check(depth.attempt(() -> seek(in, target)), target, 100);
          });
    }
  }

  @Scenario
  static void streamsAtEveryDepth(Scene scene) throws Exception {
    byte[] original = scene.original(0);
    try (FileInputStream in = scene.cached(new FileInputStream(scene.file().toFile()))) {
      int[] at = {0};
      Depths.each(
          depth -> {
            for (int i = 0; i < 4; i++) {
              require(in.read() == (original[at[0]++] & 0xFF));
            }
            long left = depth.attempt(in::available);
            require(left == OVERFLOW || left == original.length - at[0]);
            at[0] += depth.attempt(() -> in.skip(5)) == OVERFLOW ? 0 : 5;
            long value = depth.attempt(in::read);
            require(value == OVERFLOW || value == (original[at[0]++] & 0xFF));
          });
      scene.check("the position is right", in.getChannel().position() == at[0]);
      in.getChannel().position(0);
      scene.cached(in);
    }
  }

  @Scenario(bytes = LARGE_BYTES)
  static void channelsAtEveryDepth(Scene scene) throws Exception {
    byte[] original = scene.original(0);
    ByteBuffer piece = ByteBuffer.allocateDirect(PIECE_BYTES);
    ByteBuffer[] halves = {piece.slice(0, 100), piece.slice(100, PIECE_BYTES - 100)};
    Random random = new Random(1);
    FileChannel channel = neverClosed(FileChannel.open(scene.file()));
    Depths.each(
        depth -> {
          int at = random.nextInt(LARGE_BYTES - PIECE_BYTES);
          Depths.Call[] reads = {
            () -> channel.read(piece, at), () -> channel.read(piece), () -> channel.read(halves)
          };
          for (Depths.Call read : reads) {
            channel.position(at);
            piece.clear().putLong(0, 0).putLong(PIECE_BYTES - Long.BYTES, 0);
            Arrays.stream(halves).forEach(ByteBuffer::clear);
            boolean done = depth.attempt(read) != OVERFLOW;
            require(!done || piece.clear().equals(ByteBuffer.wrap(original, at, PIECE_BYTES)));
          }
          long size = depth.attempt(channel::size);
          require(size == OVERFLOW || size == LARGE_BYTES);
        });
  }

  @Scenario(files = 3)
  static void otherCallsAtEveryDepth(Scene scene) throws Exception {
    File read = scene.file(0).toFile();
    File written = scene.file(1).toFile();
    File absent = scene.directory().resolve("absent").toFile();
    FileChannel channel = neverClosed(FileChannel.open(written.toPath(), READ, WRITE));
    // The JDK maps by reflection, which generates classes after some dozens of calls.
    for (int i = 0; i < 300; i++) {
      channel.map(READ_WRITE, 0, 1);
    }
    int[] locks = {0};
    Depths.each(
        depth -> {
          AutoCloseable[] opened = new AutoCloseable[2];
          depth.attempt(() -> (opened[0] = new RandomAccessFile(read, "r")) == null ? 0 : 1);
          depth.attempt(() -> (opened[1] = new RandomAccessFile(written, "rw")) == null ? 0 : 1);
          for (AutoCloseable file : opened) {
            if (file != null) {
              file.close();
            }
          }
          RandomAccessFile in = new RandomAccessFile(read, "r");
          in.readLong();
          in.seek(0);
          depth.attempt(() -> in.readLine().length());
          require(depth.attempt(() -> close(in)) == OVERFLOW || !in.getFD().valid());
          depth.attempt(() -> channel.lock(locks[0]++, 1, false).size());
          depth.attempt(() -> channel.map(READ_WRITE, 0, 1).capacity());
          depth.attempt(() -> read.exists() ? read.length() : 0);
          depth.attempt(() -> read.getParentFile().list().length);
          depth.attempt(() -> absent.delete() || absent.renameTo(absent) ? 1 : 0);
        });
    ProcessBuilder child = new ProcessBuilder(absent.getPath());
    start(child);
    Depths.deepest(() -> start(child));
    scene.cached(new FileInputStream(scene.file(2).toFile())).close();
  }

  @Scenario(files = 2)
  static void aWriterThatOpensAtTheEndOfTheStackIsSeenAtOnce(Scene scene) throws Exception {
    File file = scene.file(0).toFile();
    new RandomAccessFile(scene.file(1).toFile(), "rw").close();
    RandomAccessFile[] writer = new RandomAccessFile[1];
    try (RandomAccessFile in = scene.cached(new RandomAccessFile(file, "r"))) {
      Depths.deepest(() -> (writer[0] = new RandomAccessFile(file, "rw")) == null ? 0 : 1);
      writer[0].writeLong(42);
      scene.log("read", in.readLong());
      writer[0].close();
    }
  }

  @Scenario
  static void aVirtualThreadCanStillUnmount(Scene scene) throws Exception {
    if (Runtime.version().feature() >= 21) {
      try (RandomAccessFile in = new RandomAccessFile(scene.file().toFile(), "r")) {
        FutureTask<?> task =
            new FutureTask<>(
                () -> {
                  Depths.eachOnThisThread(depth -> depth.attempt(in::read));
                  // There is one carrier, so the other can run only if this one gives it up.
                  FutureTask<Integer> other = new FutureTask<>(() -> 0);
                  Cancellations.startVirtual(other);
                  return other.get(20, TimeUnit.SECONDS);
                });
        Cancellations.startVirtual(task);
        task.get();
      }
    }
  }

  /** An overflow can leave the JDK counting a thread as inside a channel, so a close would hang. */
  private static FileChannel neverClosed(FileChannel channel) {
    NEVER_CLOSED.add(channel);
    return channel;
  }

  private static long seek(RandomAccessFile in, long offset) throws IOException {
    in.seek(offset);
    return offset;
  }

  /** The program does not exist, since the JDK cannot keep track of a child across an overflow. */
  private static long start(ProcessBuilder child) {
    try {
      return child.start().pid();
    } catch (IOException expected) {
      return 0;
    }
  }

  private static long close(AutoCloseable file) throws Exception {
    file.close();
    return 0;
  }

  private static void require(boolean holds) {
    if (!holds) {
      throw new AssertionError("a wrong result");
    }
  }

  /** Knows where a file's position should be. */
  private static final class Cursor {
    private final RandomAccessFile in;
    private final ByteBuffer original;
    private final Random random = new Random(1);
    private int at;

    Cursor(RandomAccessFile in, byte[] original) {
      this.in = in;
      this.original = ByteBuffer.wrap(original);
    }

    /** Goes somewhere, and reads enough to have the position in the JVM and bytes in the window. */
    int jump() throws IOException {
      at = random.nextInt(original.capacity() - 2 * PIECE_BYTES);
      in.seek(at);
      readOn();
      return at;
    }

    void check(long result, long expected, int moves) throws IOException {
      require(result == OVERFLOW || result == expected);
      at += result == OVERFLOW ? 0 : moves;
      require(in.getFilePointer() == at);
      readOn();
    }

    private void readOn() throws IOException {
      for (int i = 0; i < 4; i++) {
        require(in.readByte() == original.get(at++));
      }
    }
  }
}
