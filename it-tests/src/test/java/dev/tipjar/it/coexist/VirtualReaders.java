package dev.tipjar.it.coexist;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.tipjar.Disclosure;
import dev.tipjar.Hints;
import dev.tipjar.it.harness.Data;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;

/** Reads on virtual threads, which it starts by reflection so that JDK 17 can compile it. */
public final class VirtualReaders {

  private static final long PATIENCE_SECONDS = 60;
  private static final byte[] EXPECTED = Data.bytes(MixedReads.TABLE, MixedReads.TABLE_BYTES);
  private static final Object MONITOR = new Object();

  private final File table;

  private record Task<T>(Thread thread, FutureTask<T> outcome) {
    T result() throws Exception {
      return outcome.get(PATIENCE_SECONDS, SECONDS);
    }
  }

  /** A thread that waits in a class's initialiser keeps its carrier. */
  private static final class NeedsTheMonitor {
    static final boolean HAD_IT;

    static {
      synchronized (MONITOR) {
        HAD_IT = true;
      }
    }
  }

  private VirtualReaders(File table) {
    this.table = table;
  }

  /** Takes the directory of {@link MixedReads}, and what to do. */
  public static void main(String[] arguments) throws Exception {
    VirtualReaders readers = new VirtualReaders(new File(arguments[0], MixedReads.TABLE));
    switch (arguments[1]) {
      case "crowd" -> readers.crowd();
      case "monitor" -> readers.readWithAMonitor(arguments[0]);
      case "permit" -> keepAPermit(arguments[0]);
      default -> throw new IllegalArgumentException(arguments[1]);
    }
  }

  /** Thousands of readers, of which every tenth is interrupted. */
  private void crowd() throws Exception {
    List<Task<Boolean>> tasks = new ArrayList<>();
    try (FileChannel shared = FileChannel.open(table.toPath())) {
      for (int index = 0; index < 3_000; index++) {
        Random random = new Random(index);
        tasks.add(
            switch (index % 10) {
              case 0 -> interrupted(this::untilInterrupted, random);
              case 1, 2, 3, 4 -> start(() -> readsRight(shared, random));
              default -> start(() -> stridesRight(random));
            });
      }
      int right = 0;
      for (Task<Boolean> task : tasks) {
        right += task.result() ? 1 : 0;
      }
      System.out.println(right + " of " + tasks.size() + " right");
    }
  }

  private boolean readsRight(FileChannel channel, Random random) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(1 + random.nextInt(6_000));
    int at = random.nextInt(EXPECTED.length - buffer.capacity());
    channel.read(buffer, at);
    return holds(buffer.array(), at);
  }

  private boolean stridesRight(Random random) throws IOException {
    byte[] record = new byte[1 + random.nextInt(100)];
    boolean right = true;
    try (RandomAccessFile file = new RandomAccessFile(table, "r")) {
      int at = random.nextInt(EXPECTED.length - 1_000_000);
      for (int step = 0; step < 6; step++, at += 20_000) {
        file.seek(at);
        file.readFully(record);
        Thread.yield();
        right &= holds(record, at) && file.getFilePointer() == at + record.length;
      }
    }
    return right;
  }

  /** The interrupt must close this thread's channel, spare its streams, and stay set. */
  private boolean untilInterrupted(Random random) throws IOException {
    boolean right = true;
    try (FileChannel own = FileChannel.open(table.toPath())) {
      while (true) {
        right &= readsRight(own, random);
        Thread.yield();
      }
    } catch (ClosedByInterruptException expected) {
      return right && stridesRight(random) && Thread.interrupted();
    }
  }

  private interface Reading {
    boolean with(Random random) throws IOException;
  }

  private static Task<Boolean> interrupted(Reading reading, Random random) throws Exception {
    Task<Boolean> task = start(() -> reading.with(random));
    LockSupport.parkNanos(2_000_000);
    task.thread().interrupt();
    return task;
  }

  /**
   * For one carrier. A read keeps its carrier, so the reader is done before the other thread runs.
   * If it gave the carrier up, the other would take it and wait for the reader's monitor for ever.
   */
  private void readWithAMonitor(String directory) throws Exception {
    CountDownLatch holding = new CountDownLatch(1);
    Task<Long> reader =
        start(
            () -> {
              synchronized (MONITOR) {
                holding.countDown();
                try (Disclosure plan = Hints.open()) {
                  plan.range(table, 0, 100_000);
                  return MixedReads.checksum(directory);
                }
              }
            });
    holding.await();
    Task<Boolean> initialiser = start(() -> NeedsTheMonitor.HAD_IT);
    System.out.println(reader.result());
    System.out.println(initialiser.result());
  }

  /** A permit that was given before the reads must still be there after them. */
  private static void keepAPermit(String directory) throws Exception {
    Callable<Long> parksAfterReading =
        () -> {
          LockSupport.unpark(Thread.currentThread());
          long checksum = MixedReads.checksum(directory);
          LockSupport.park();
          return checksum;
        };
    System.out.println(start(parksAfterReading).result());
  }

  private static boolean holds(byte[] bytes, int at) {
    return Arrays.equals(bytes, 0, bytes.length, EXPECTED, at, at + bytes.length);
  }

  private static <T> Task<T> start(Callable<T> work) throws ReflectiveOperationException {
    FutureTask<T> outcome = new FutureTask<>(work);
    Object thread =
        Thread.class.getMethod("startVirtualThread", Runnable.class).invoke(null, outcome);
    return new Task<>((Thread) thread, outcome);
  }
}
