package dev.tipjar.it.abuse;

import dev.tipjar.Disclosure;
import dev.tipjar.Hints;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/** Reads files of odd size and name, some from many threads, and prints what it finds. */
public final class Oddities {

  static final long[] MARKS = {1L << 31, 1L << 32, 5L << 30};

  /** So much on each side of a mark is data, and the rest of the huge file is holes. */
  static final int AROUND_BYTES = 300_000;

  private static final int THREADS = 64;

  private Oddities() {}

  /** Takes a directory with "huge" and "names". */
  public static void main(String[] arguments) throws Exception {
    Path huge = Path.of(arguments[0], "huge");
    for (long mark : MARKS) {
      System.out.println(crossByStream(huge, mark) + " " + crossBackwards(huge, mark));
    }
    try (Stream<Path> names = Files.list(Path.of(arguments[0], "names"))) {
      for (Path file : names.sorted().toList()) {
        System.out.println(checksum(Files.readAllBytes(file)) + " " + byItsText(file));
      }
    }
    System.out.println(inThreads(huge));
  }

  private static String crossByStream(Path file, long mark) throws IOException {
    try (FileInputStream in = new FileInputStream(file.toFile())) {
      long skipped = in.skip(mark - AROUND_BYTES - 50_000);
      long sum = checksum(in.readNBytes(AROUND_BYTES + 45_000));
      for (int i = 0; i < 10_000; i++) {
        sum = sum * 31 + in.read();
      }
      sum += checksum(in.readNBytes(AROUND_BYTES + 50_000));
      return skipped + " " + sum + " " + in.available() + " " + in.getChannel().position();
    }
  }

  private static String crossBackwards(Path name, long mark) throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(name.toFile(), "r");
        Disclosure plan = Hints.open()) {
      plan.range(file, mark - AROUND_BYTES, 2 * AROUND_BYTES);
      long sum = 0;
      for (long at = mark + 28 * 10_000 - 3; at > mark - AROUND_BYTES; at -= 10_000) {
        file.seek(at);
        sum = sum * 31 + file.readLong() + file.getFilePointer();
      }
      return sum + " " + file.length();
    }
  }

  /** A name that the locale cannot spell is another file's, or none's, once it is a string. */
  private static String byItsText(Path file) {
    try (FileInputStream in = new FileInputStream(file.toString())) {
      return in.read() + " " + checksum(in.readAllBytes());
    } catch (IOException e) {
      return e.getClass().getName();
    }
  }

  /** Each thread strides through a channel of its own and through one that all share. */
  private static long inThreads(Path file) throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(THREADS);
    try (FileChannel shared = FileChannel.open(file)) {
      List<Callable<Long>> tasks = new ArrayList<>();
      for (int thread = 0; thread < THREADS; thread++) {
        long from = MARKS[thread % MARKS.length] - AROUND_BYTES + thread * 1_001;
        tasks.add(
            () -> {
              try (FileChannel own = FileChannel.open(file)) {
                return stride(own, from) * 31 + stride(shared, from + 7);
              }
            });
      }
      long sum = 0;
      for (Future<Long> result : pool.invokeAll(tasks)) {
        sum = sum * 31 + result.get();
      }
      return sum;
    } finally {
      pool.shutdown();
    }
  }

  private static long stride(FileChannel channel, long from) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(3_000);
    long sum = 0;
    for (int step = 0; step < 40; step++) {
      sum = sum * 31 + channel.read(buffer.clear(), from + step * 17_000L);
      sum += checksum(buffer.array());
    }
    return sum;
  }

  private static long checksum(byte[] bytes) {
    CRC32 checksum = new CRC32();
    checksum.update(bytes);
    return checksum.getValue();
  }
}
