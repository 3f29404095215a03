package dev.tipjar.it.abuse;

import dev.tipjar.Disclosure;
import dev.tipjar.Hints;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;

/**
 * Does one kind of work at a given size. Prints a checksum, and then its time and processor time in
 * milliseconds and its live heap and peak resident memory in kibibytes.
 */
public final class Grower {

  static final long FILE_BYTES = 4L << 30;

  private static final int THREADS = 64;
  private static final int BATCH = 1_000;

  private Grower() {}

  /** Takes a directory, the kind of work and its size. */
  public static void main(String[] arguments) throws Exception {
    File directory = new File(arguments[0]);
    int size = Integer.parseInt(arguments[2]);
    long start = System.nanoTime();
    long checksum =
        switch (arguments[1]) {
          case "mebibytes" -> scan(directory, size);
          case "files" -> readFiles(new File(directory, Integer.toString(size)));
          case "disclosed reads" -> sample(directory, size);
          default -> inThreads(directory, size);
        };
    long millis = (System.nanoTime() - start) / 1_000_000;
    long busyMillis = ProcessHandle.current().info().totalCpuDuration().orElseThrow().toMillis();
    System.gc();
    long heapKib = (Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory()) >> 10;
    String peak =
        Files.readString(Path.of("/proc/self/status")).replaceAll("(?s).*VmHWM:\\s*(\\d+).*", "$1");
    System.out.println(checksum);
    System.out.println(millis + " " + busyMillis + " " + heapKib + " " + peak);
  }

  private static long scan(File directory, int mebibytes) throws IOException {
    long sum = 0;
    byte[] buffer = new byte[8 << 10];
    try (RandomAccessFile file = Work.openLarge(directory.getPath())) {
      for (long at = 0; at < (long) mebibytes << 20; at += buffer.length) {
        file.readFully(buffer);
        sum = sum * 31 + buffer[0];
      }
    }
    return sum;
  }

  private static long readFiles(File directory) throws IOException {
    Work work = new Work();
    for (String name : directory.list()) {
      work.read(new File(directory, name));
    }
    return work.checksum();
  }

  private static long sample(File directory, int reads) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    long sum = 0;
    try (RandomAccessFile file = Work.openLarge(directory.getPath())) {
      for (int done = 0; done < reads; done += BATCH) {
        long[] offsets = random.longs(BATCH, 0, FILE_BYTES - 1).toArray();
        try (Disclosure plan = Hints.open()) {
          for (long offset : offsets) {
            plan.range(file, offset, 1);
          }
          for (long offset : offsets) {
            file.seek(offset);
            sum = sum * 31 + file.read();
          }
        }
      }
    }
    return sum;
  }

  private static long inThreads(File directory, int reads) throws Exception {
    return new ForkJoinPool(THREADS)
        .submit(
            () ->
                IntStream.range(0, THREADS)
                    .parallel()
                    .mapToLong(thread -> stride(directory, thread, reads / THREADS))
                    .sum())
        .get();
  }

  private static long stride(File directory, int thread, int reads) {
    byte[] buffer = new byte[2_000];
    long sum = 0;
    try (RandomAccessFile file = Work.openLarge(directory.getPath())) {
      for (int read = 0; read < reads; read++) {
        file.seek(FILE_BYTES / THREADS * thread + read * 20_000L);
        file.readFully(buffer);
        sum = sum * 31 + buffer[0];
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return sum;
  }
}
