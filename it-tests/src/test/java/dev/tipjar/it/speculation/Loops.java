package dev.tipjar.it.speculation;

import dev.tipjar.Discloses;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.LongUnaryOperator;
import java.util.zip.ZipFile;

/**
 * Loops as people write them. The arguments are a directory and the names of the methods to run.
 * Each has a file of its own, in which every record begins with its number.
 *
 * <p>Each round first waits while speculation is at work, so that what is found depends on the code
 * and not on how busy the machine is.
 */
final class Loops {
  static final int RECORD_BYTES = 16_384;
  static final int RECORDS = 512;
  static final int READS = 200;
  static final int THREADS = 3;
  static final int MARKED_READS = 20;

  private final Path directory;
  private final Path file;
  private final List<Long> records;
  private long sum;

  private Loops(Path directory, String name) {
    this.directory = directory;
    file = directory.resolve(name);
    records = records(name);
  }

  /** The records that a loop reads, in its order. */
  static List<Long> records(String name) {
    List<Long> records = new ArrayList<>();
    for (long record = 0; record < RECORDS; record++) {
      records.add(record);
    }
    Collections.shuffle(records, new Random(name.hashCode()));
    records.subList(READS, RECORDS).clear();
    return records;
  }

  public static void main(String[] arguments) throws ReflectiveOperationException {
    for (String name : Arrays.copyOfRange(arguments, 1, arguments.length)) {
      Loops loops = new Loops(Path.of(arguments[0]), name);
      Loops.class.getDeclaredMethod(name).invoke(loops);
      System.out.println(name + " " + loops.sum);
    }
  }

  private RandomAccessFile open() throws IOException {
    return new RandomAccessFile(file.toFile(), "r");
  }

  private static long number(RandomAccessFile table, long record) {
    Speculating.awaitIdle();
    try {
      table.seek(record * RECORD_BYTES);
      return table.readLong();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Loads the agent's engine and its interpreter, which happens beside the program's reads. */
  void warmUp() throws IOException {
    try (RandomAccessFile table = open()) {
      for (long record : records) {
        Speculating.allowToStart();
        sum += number(table, record);
      }
    }
  }

  void counted() throws IOException {
    try (RandomAccessFile table = open()) {
      for (int i = 0; i < records.size(); i++) {
        Speculating.awaitIdle();
        table.seek(records.get(i) * RECORD_BYTES);
        sum += table.readLong();
      }
    }
  }

  void lambda() throws IOException {
    try (RandomAccessFile table = open()) {
      records.forEach(record -> sum += number(table, record));
    }
  }

  void stream() throws IOException {
    try (RandomAccessFile table = open()) {
      sum = records.stream().mapToLong(record -> number(table, record)).filter(n -> n > 9).sum();
    }
  }

  void recursion() throws IOException {
    try (RandomAccessFile table = open()) {
      sum = recursion(table, 0, READS);
    }
  }

  private long recursion(RandomAccessFile table, int from, int to) {
    int middle = (from + to) / 2;
    return to - from == 1
        ? number(table, records.get(from))
        : recursion(table, from, middle) + recursion(table, middle, to);
  }

  void proxy() throws IOException {
    try (RandomAccessFile table = open()) {
      LongUnaryOperator direct = record -> number(table, record);
      LongUnaryOperator proxy =
          (LongUnaryOperator)
              Proxy.newProxyInstance(
                  Loops.class.getClassLoader(),
                  new Class<?>[] {LongUnaryOperator.class},
                  (self, method, arguments) -> method.invoke(direct, arguments));
      for (long record : records) {
        sum += proxy.applyAsLong(record);
      }
    }
  }

  /** Each search reads its way through a direct buffer, so speculation needs the bytes. */
  void search() throws IOException {
    ByteBuffer buffer = ByteBuffer.allocateDirect(Long.BYTES);
    try (FileChannel table = FileChannel.open(file)) {
      for (long key : records) {
        Speculating.awaitIdle();
        long low = 0;
        long high = RECORDS - 1;
        while (low < high) {
          long middle = (low + high) / 2;
          table.read(buffer.clear(), middle * RECORD_BYTES);
          if (buffer.getLong(0) < key) {
            low = middle + 1;
          } else {
            high = middle;
          }
        }
        sum += low;
      }
    }
  }

  void channelPosition() throws IOException {
    try (FileChannel table = FileChannel.open(file)) {
      for (long record : records) {
        Speculating.awaitIdle();
        ByteBuffer buffer = ByteBuffer.allocate(100);
        table.position(record * RECORD_BYTES).read(buffer);
        sum += buffer.flip().getLong();
      }
    }
  }

  void wholeFiles() throws IOException {
    for (long record : records) {
      Speculating.awaitIdle();
      sum += Arrays.hashCode(Files.readAllBytes(directory.resolve("parts/a" + record)));
    }
  }

  void fileStreams() throws IOException {
    for (long record : records) {
      Speculating.awaitIdle();
      File part = new File(directory.toFile(), "parts/b" + record);
      if (part.isFile()) {
        try (var in = new DataInputStream(new BufferedInputStream(new FileInputStream(part)))) {
          sum += in.readLong();
        }
      }
    }
  }

  void zip() throws IOException {
    try (ZipFile zip = new ZipFile(file.toFile())) {
      for (long record : records) {
        Speculating.awaitIdle();
        try (InputStream in = zip.getInputStream(zip.getEntry("entry" + record))) {
          sum += in.readAllBytes().length;
        }
      }
    }
  }

  void threads() throws InterruptedException {
    List<Thread> threads = new ArrayList<>();
    List<Loops> shares = new ArrayList<>();
    for (int i = 0; i < THREADS; i++) {
      Loops share = new Loops(directory, "threads" + i);
      shares.add(share);
      threads.add(new Thread(share::ownThread));
      threads.get(i).start();
    }
    for (int i = 0; i < THREADS; i++) {
      threads.get(i).join();
      sum += shares.get(i).sum;
    }
  }

  private void ownThread() {
    try (RandomAccessFile table = open()) {
      for (long record : records) {
        sum += number(table, record);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Gives up before its first read, in a way that speculation does not expect. */
  void disclosed() throws IOException, InterruptedException {
    try (RandomAccessFile table = open()) {
      Thread fresh = new Thread(() -> marked(table));
      fresh.setUncaughtExceptionHandler((thread, expected) -> sum++);
      fresh.start();
      fresh.join();
    }
    Speculating.awaitIdle();
  }

  @Discloses
  private void marked(RandomAccessFile table) {
    if (Speculating.isReal()) {
      throw new IllegalStateException("nothing is read");
    }
    for (int i = 0; i < MARKED_READS; i++) {
      sum += number(table, records.get(i));
    }
  }
}
