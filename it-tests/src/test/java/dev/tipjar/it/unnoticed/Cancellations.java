package dev.tipjar.it.unnoticed;

import dev.tipjar.it.scenario.Scenario;
import dev.tipjar.it.scenario.Scene;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/** Readers that are interrupted or stopped, wherever that finds them. */
final class Cancellations {
  private static final long PATIENCE_MILLIS = 20_000;

  private Cancellations() {}

  @Scenario(bytes = 4 << 20)
  static void aThreadsOwnMethodsRunOnlyWhenTheProgramCallsThem(Scene scene) throws Exception {
    AtomicInteger calls = new AtomicInteger();
    AtomicInteger interruptsKept = new AtomicInteger();
    for (int i = 0; i < 15; i++) {
      long start = i * 270_000L;
      CountDownLatch reading = new CountDownLatch(1);
      Thread reader =
          new Thread() {
            @Override
            public void interrupt() {
              calls.incrementAndGet();
              super.interrupt();
            }

            @Override
            public boolean isInterrupted() {
              calls.incrementAndGet();
              return super.isInterrupted();
            }

            @Override
            public void run() {
              try (FileInputStream in = new FileInputStream(scene.file().toFile())) {
                in.skip(start);
                in.readNBytes(32_768);
                reading.countDown();
                while (!super.isInterrupted()) {
                  in.readNBytes(16_384);
                }
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
              interruptsKept.addAndGet(super.isInterrupted() ? 1 : 0);
            }
          };
      reader.start();
      reading.await();
      Thread.sleep(1);
      reader.interrupt();
      reader.join();
    }
    scene.log("calls and flags after 15 interrupts", calls, interruptsKept);
  }

  @Scenario(files = 200, bytes = 8000)
  static void virtualThreadsThatLockAndReadCanBeInterrupted(Scene scene) throws Exception {
    Random random = new Random(1);
    AtomicInteger next = new AtomicInteger();
    for (int round = 0; round < 150 && Runtime.version().feature() >= 21; round++) {
      Thread worker = startVirtual(() -> lockAndRead(scene, next));
      LockSupport.parkNanos(1_000_000 + random.nextInt(6_000_000));
      Thread canceller = new Thread(worker::interrupt);
      canceller.setDaemon(true);
      canceller.start();
      worker.join(PATIENCE_MILLIS);
      if (worker.isAlive()) {
        throw new AssertionError("deadlock in round " + round);
      }
    }
  }

  /** The readers share a file with their stopper, who must find its position free and sound. */
  @Scenario(files = 2, bytes = 3_000_000)
  @SuppressWarnings({"deprecation", "removal"})
  static void aStoppedReaderEnds(Scene scene) throws Exception {
    int[] lengths = Runtime.version().feature() < 20 ? new int[] {1, 20_000} : new int[0];
    ByteBuffer original = ByteBuffer.wrap(scene.original(0));
    try (RandomAccessFile in = new RandomAccessFile(scene.file().toFile(), "r")) {
      for (int length : lengths) {
        Thread reader = new Thread(() -> readForEver(in, length, scene.size()));
        reader.setDaemon(true);
        reader.start();
        Thread.sleep(100);
        reader.stop();
        reader.join(PATIENCE_MILLIS);
        scene.check("the reader has ended", !reader.isAlive());
        in.seek(1000);
        scene.check("the file can be read on", in.readLong() == original.getLong(1000));
        // The agent stands aside for a second after a stop.
        Thread.sleep(1300);
      }
    }
  }

  static Thread startVirtual(Runnable task) throws ReflectiveOperationException {
    return (Thread) Thread.class.getMethod("startVirtualThread", Runnable.class).invoke(null, task);
  }

  private static void readForEver(RandomAccessFile in, int length, int size) {
    byte[] piece = new byte[length];
    Random random = new Random(1);
    try {
      while (true) {
        in.seek(random.nextInt(size));
        for (int done = 0; done < 20_000; done += length) {
          in.read(piece);
        }
      }
    } catch (IOException closed) {
      // It survived, and has been reported.
    }
  }

  private static void lockAndRead(Scene scene, AtomicInteger next) {
    while (true) {
      int index = next.getAndIncrement() % scene.fileCount();
      try (FileChannel channel = FileChannel.open(scene.file(index))) {
        for (int record = 0; record < 200; record++) {
          channel.lock(record * 8L, 8, true).release();
        }
        channel.read(ByteBuffer.allocate(scene.size()));
      } catch (IOException interrupted) {
        return;
      }
    }
  }
}
