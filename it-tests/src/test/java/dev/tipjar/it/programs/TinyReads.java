package dev.tipjar.it.programs;

import dev.tipjar.it.harness.Data;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;

/**
 * Makes tiny reads of a warm file until they stop costing system calls, and then checks bytes,
 * positions and freshness against a copy in memory. It prints one line for each check passed.
 */
public final class TinyReads {

  /** The size of each file. */
  public static final int FILE_BYTES = 400_000;

  private static final int ROUND_READS = 50_000;
  private static final long PATIENCE_NANOS = 40_000_000_000L;

  private TinyReads() {}

  private interface Reads {
    void makeRound() throws IOException;
  }

  /** Takes the directory that holds the files "a", "b", "c" and "d". */
  public static void main(String[] arguments) throws Exception {
    Path directory = Path.of(arguments[0]);
    randomAccess(directory.resolve("a"));
    stream(directory.resolve("b"));
    ownWrite(directory.resolve("c"));
    foreignWrite(directory.resolve("d"));
  }

  private static void randomAccess(Path path) throws IOException {
    byte[] model = Data.bytes("a", FILE_BYTES);
    Random random = new Random(1);
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
      heat(file);
      int at = 0;
      file.seek(0);
      for (int step = 0; step < 200_000; step++) {
        if (step == 190_000) {
          check(file.getFD().valid(), "getFD");
        }
        at = at >= FILE_BYTES - 4 && step % 3 == 0 ? seek(file, random.nextInt(FILE_BYTES)) : at;
        at = step(file, model, at, random);
        long position = step % 50 == 0 ? file.getChannel().position() : file.getFilePointer();
        check(position == at, "the position at step " + step);
      }
      check(file.length() == FILE_BYTES, "the length");
    }
    System.out.println("random access is exact");
  }

  private static int step(RandomAccessFile file, byte[] model, int at, Random random)
      throws IOException {
    int kind = random.nextInt(100);
    if (kind < 3) {
      return seek(file, Math.max(0, Math.min(FILE_BYTES, at + random.nextInt(600) - 400)));
    } else if (kind < 50) {
      check(file.read() == (at < FILE_BYTES ? model[at] & 0xFF : -1), "a byte at " + at);
      return Math.min(FILE_BYTES, at + 1);
    } else if (kind < 70 && at + 4 <= FILE_BYTES) {
      check(file.readInt() == ByteBuffer.wrap(model).getInt(at), "an int at " + at);
      return at + 4;
    } else if (kind < 74 && at < FILE_BYTES) {
      return line(file, model, at);
    }
    ByteBuffer got = ByteBuffer.allocate(1 + random.nextInt(kind == 99 ? 50_000 : 200));
    int count = kind % 2 == 0 ? file.read(got.array()) : file.getChannel().read(got);
    int expected = Math.min(got.capacity(), FILE_BYTES - at);
    check(count == (expected == 0 ? -1 : expected), "a count at " + at);
    check(Arrays.equals(got.array(), 0, expected, model, at, at + expected), "bytes at " + at);
    return at + expected;
  }

  private static int line(RandomAccessFile file, byte[] model, int at) throws IOException {
    StringBuilder line = new StringBuilder();
    int end = at;
    for (; end < FILE_BYTES && model[end] != '\n' && model[end] != '\r'; end++) {
      line.append((char) (model[end] & 0xFF));
    }
    check(line.toString().equals(file.readLine()), "a line at " + at);
    boolean pair = end + 1 < FILE_BYTES && model[end] == '\r' && model[end + 1] == '\n';
    return Math.min(FILE_BYTES, end + (pair ? 2 : 1));
  }

  private static void stream(Path path) throws IOException {
    byte[] model = Data.bytes("b", FILE_BYTES);
    Random random = new Random(2);
    try (FileInputStream in = new FileInputStream(path.toFile())) {
      heat(
          () -> {
            for (int i = 0; i < ROUND_READS; i++) {
              check(in.read() >= 0 && in.available() > 0, "a byte, and more");
            }
            check(in.skip(-ROUND_READS) == -ROUND_READS, "a skip back");
          });
      for (int at = 0; at < FILE_BYTES; at++) {
        check(in.available() == FILE_BYTES - at, "available at " + at);
        check(in.read() == (model[at] & 0xFF), "a byte at " + at);
        int skip = random.nextInt(8) == 0 ? random.nextInt(Math.min(40, FILE_BYTES - at)) : 0;
        check(in.skip(skip) == skip, "a skip at " + at);
        at += skip;
        check(at % 500 != 0 || in.getChannel().position() == at + 1, "the position at " + at);
      }
      check(in.read() == -1 && in.available() == 0, "the end");
    }
    System.out.println("the stream is exact");
  }

  private static void ownWrite(Path path) throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
      heat(file);
      try (RandomAccessFile writer = new RandomAccessFile(path.toFile(), "rw")) {
        writer.seek(file.getFilePointer());
        writer.writeBytes("mine\n");
        check("mine".equals(file.readLine()), "this JVM's change");
      }
    }
    System.out.println("this JVM's change is seen at once");
  }

  /** Nothing tells the agent of this one: the child is not waited for, and does not end. */
  private static void foreignWrite(Path path) throws Exception {
    String script =
        "read at; echo other | dd of=\"$0\" bs=1 seek=$at conv=notrunc 2>&1; echo done; read end";
    Process child = new ProcessBuilder("sh", "-c", script, path.toString()).start();
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
      heat(file);
      child.outputWriter().append(file.getFilePointer() + "\n").flush();
      check(child.inputReader().lines().anyMatch("done"::equals), "the child's write");
      Thread.sleep(1000);
      check("other".equals(file.readLine()), "another process's change");
    } finally {
      child.destroy();
    }
    System.out.println("another's change is seen within a second");
  }

  private static void heat(RandomAccessFile file) throws IOException {
    heat(
        () -> {
          file.seek(0);
          for (int i = 0; i < ROUND_READS; i++) {
            check(file.read() >= 0, "a byte");
          }
        });
  }

  /** Repeats a round until it makes next to no system calls and allocates nothing. */
  private static void heat(Reads reads) throws IOException {
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    long start = System.nanoTime();
    long calls;
    long allocated;
    do {
      check(System.nanoTime() - start < PATIENCE_NANOS, "reads become free in the end");
      calls = -readCalls();
      // That looked at a file, so the next size is checked with the kernel.
      reads.makeRound();
      allocated = -threads.getCurrentThreadAllocatedBytes();
      reads.makeRound();
      allocated += threads.getCurrentThreadAllocatedBytes();
      calls += readCalls();
    } while (calls > ROUND_READS / 1000 || allocated > 0);
  }

  private static long readCalls() throws IOException {
    Path counters = Path.of("/proc/thread-self/io");
    return Files.isReadable(counters)
        ? Long.parseLong(Files.readAllLines(counters).get(2).substring("syscr: ".length()))
        : 0;
  }

  private static int seek(RandomAccessFile file, int position) throws IOException {
    file.seek(position);
    return position;
  }

  private static void check(boolean holds, String what) {
    if (!holds) {
      throw new AssertionError("wrong: " + what);
    }
  }
}
