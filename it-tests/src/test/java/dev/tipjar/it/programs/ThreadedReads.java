package dev.tipjar.it.programs;

import static dev.tipjar.it.programs.Handles.cachedChannel;
import static dev.tipjar.it.programs.Handles.inThreads;

import dev.tipjar.it.scenario.Scenario;
import dev.tipjar.it.scenario.Scene;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;

/** Interrupts, closes from another thread, and handles that threads share. */
public final class ThreadedReads {

  private static final int RECORD_BYTES = 100;
  private static final int RECORDS = 8_000;

  private interface RecordSource {
    int read(byte[] record) throws Exception;
  }

  private ThreadedReads() {}

  @Scenario
  static void anInterruptClosesAChannelEvenOnAHit(Scene scene) throws Exception {
    for (boolean positional : new boolean[] {true, false}) {
      try (FileChannel channel = cachedChannel(scene);
          FileChannel bystander = cachedChannel(scene)) {
        ByteBuffer buffer = ByteBuffer.allocate(100);
        Thread.currentThread().interrupt();
        scene.attempt("read", () -> positional ? channel.read(buffer, 0) : channel.read(buffer));
        scene.log("after", Thread.interrupted(), channel.isOpen(), buffer);
        scene.log("bystander", bystander.read(buffer), buffer);
      }
    }
  }

  @Scenario(files = 3, bytes = 600_001)
  static void anInterruptedThreadReadsColdStreamsAndKeepsItsFlag(Scene scene) throws Exception {
    try (FileInputStream stream = new FileInputStream(scene.file(0).toFile());
        RandomAccessFile file = new RandomAccessFile(scene.file(1).toFile(), "r");
        InputStream uninterruptible = Files.newInputStream(scene.file(2))) {
      Thread.currentThread().interrupt();
      byte[] buffer = new byte[3_000];
      for (int step = 0; step < 20; step++) {
        scene.log("stream", stream.read(buffer), buffer, stream.skip(20_000));
        file.seek(scene.size() - 30_000L * step - 3_000);
        scene.log("file", file.read(buffer), buffer);
        scene.log("Files", uninterruptible.read(buffer), buffer);
      }
      scene.check("the flag is kept", Thread.interrupted());
    }
  }

  @Scenario(bytes = 1_000_000)
  static void anInterruptFromAnotherThreadEndsAChannelRead(Scene scene) throws Exception {
    Exception end = disturb(scene, (reader, channel) -> reader.interrupt());
    scene.log("ended by", end.getClass());
  }

  @Scenario(bytes = 1_000_000)
  static void aCloseFromAnotherThreadEndsAChannelRead(Scene scene) throws Exception {
    Exception end = disturb(scene, (reader, channel) -> scene.attemptStep("close", channel::close));
    // Which subclass depends on where the reader was.
    scene.check("ended by the close", end instanceof ClosedChannelException);
  }

  @Scenario(bytes = 300_000)
  static void aFileGivesTheRightBytesUntilAnotherThreadHasClosedIt(Scene scene) throws Exception {
    byte[] expected = scene.original(0);
    boolean right = true;
    for (int round = 0; round < 20; round++) {
      RandomAccessFile file = scene.cached(new RandomAccessFile(scene.file().toFile(), "r"));
      CountDownLatch reading = new CountDownLatch(20_000);
      FutureTask<Boolean> reader = new FutureTask<>(() -> readUntilClosed(file, expected, reading));
      new Thread(reader).start();
      reading.await();
      file.close();
      right &= reader.get();
    }
    scene.check("every byte is right", right);
  }

  @Scenario(files = 3, bytes = RECORDS * RECORD_BYTES)
  static void threadsSharingAPositionGetEachRecordOnce(Scene scene) throws Exception {
    try (FileInputStream stream = new FileInputStream(scene.file(0).toFile());
        RandomAccessFile file = new RandomAccessFile(scene.file(1).toFile(), "r");
        FileChannel channel = FileChannel.open(scene.file(2))) {
      scene.log("stream", drain(scene.cached(stream)::read));
      scene.log("file", drain(file::read));
      scene.log("channel", drain(record -> channel.read(ByteBuffer.wrap(record))));
    }
  }

  @Scenario(bytes = 1_000_000)
  static void threadsReadOneChannelAtPositions(Scene scene) throws Exception {
    ByteBuffer expected = ByteBuffer.wrap(scene.original(0));
    AtomicInteger seeds = new AtomicInteger();
    try (FileChannel channel = FileChannel.open(scene.file())) {
      List<Integer> wrongReads =
          inThreads(
              4,
              () -> {
                Random random = new Random(seeds.incrementAndGet());
                int wrong = 0;
                for (int read = 0; read < 300; read++) {
                  ByteBuffer buffer = ByteBuffer.allocate(1 + random.nextInt(12_000));
                  int at = random.nextInt(scene.size() - buffer.capacity());
                  channel.read(buffer, at);
                  wrong += buffer.flip().equals(expected.slice(at, buffer.capacity())) ? 0 : 1;
                }
                return wrong;
              });
      scene.check("all reads are right", wrongReads.equals(List.of(0, 0, 0, 0)));
    }
  }

  /** Reads in strides for ever, has that disturbed, and returns the exception that ended it. */
  private static Exception disturb(Scene scene, BiConsumer<Thread, FileChannel> disturbance)
      throws Exception {
    try (FileChannel channel = FileChannel.open(scene.file())) {
      CountDownLatch reading = new CountDownLatch(5);
      FutureTask<Exception> end =
          new FutureTask<>(
              () -> {
                try {
                  for (long at = 0; true; at = (at + 20_000) % scene.size()) {
                    channel.read(ByteBuffer.allocate(2_000), at);
                    reading.countDown();
                  }
                } catch (Exception e) {
                  return e;
                }
              });
      Thread reader = new Thread(end);
      reader.start();
      reading.await();
      disturbance.accept(reader, channel);
      Exception exception = end.get();
      scene.log("open", channel.isOpen());
      scene.readIntact(0);
      return exception;
    }
  }

  /** Reads byte by byte, round and round, and returns whether every byte was right. */
  private static boolean readUntilClosed(
      RandomAccessFile file, byte[] expected, CountDownLatch reading) {
    boolean right = true;
    try {
      while (true) {
        file.seek(0);
        for (byte next : expected) {
          reading.countDown();
          right &= file.read() == (next & 0xFF);
          // Work between reads leaves the close a gap to fall into.
          right &= Arrays.mismatch(expected, 0, 200, Arrays.copyOf(expected, 200), 0, 200) < 0;
        }
      }
    } catch (IOException closed) {
      return right;
    }
  }

  /** Has four threads read to the end, and sums up the records in an order of their own. */
  private static String drain(RecordSource source) throws Exception {
    List<Integer> hashes = new ArrayList<>();
    inThreads(
            4,
            () -> {
              List<Integer> own = new ArrayList<>();
              byte[] record = new byte[RECORD_BYTES];
              for (int count = source.read(record); count >= 0; count = source.read(record)) {
                own.add(Arrays.hashCode(record) + count);
              }
              return own;
            })
        .forEach(hashes::addAll);
    hashes.sort(null);
    return hashes.size() + " records " + hashes.hashCode();
  }
}
