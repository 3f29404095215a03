package dev.tipjar.it.differential;

import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLockInterruptionException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/** The steps that interrupt a reader, or close its file under it. */
final class Cancelling {
  private Cancelling() {}

  /** Streams go on reading, and channels close. */
  static void readWhileInterrupted(Actor actor) throws Exception {
    Handle handle = actor.someHandle();
    if (handle.kind == Handle.Kind.ASYNCHRONOUS) {
      return; // Whether its future notices would depend on which comes first.
    }
    Thread.currentThread().interrupt();
    Reading.runFrom(actor, handle, handle.subject.someOffset(actor.dice));
    actor.record("the thread, which had interrupted itself", Threads::takeInterrupt);
    handle.closed |= handle.hasChannel() && !handle.channel().isOpen();
  }

  /** The interrupt comes at any moment, changes no byte, and is still there afterwards. */
  static void interruptStreamReader(Actor actor) {
    Subject file = actor.workspace.steady();
    int start = file.someOffset(actor.dice);
    int length = actor.dice.upToBits(14);
    actor.record(
        "interrupt a reader of " + length + " bytes at a time from " + start,
        () -> {
          CountDownLatch reading = new CountDownLatch(1);
          AtomicBoolean sent = new AtomicBoolean();
          FutureTask<String> reader =
              new FutureTask<>(
                  () -> {
                    List<String> outcomes = new ArrayList<>();
                    try (FileInputStream in = new FileInputStream(file.path.toFile())) {
                      in.skip(start);
                      for (int i = 0; i < 32; i++) {
                        outcomes.add(ReadForm.sum(in.readNBytes(length)));
                        reading.countDown();
                      }
                    }
                    while (!sent.get()) {
                      Thread.yield();
                    }
                    return Reading.summarize(outcomes) + ", " + Threads.takeInterrupt();
                  });
          Thread thread = Threads.start(actor.dice, reader);
          reading.await();
          thread.interrupt();
          sent.set(true);
          return reader.get();
        });
  }

  /** Whenever it comes, the reader ends with the JDK's exception and has seen no other bytes. */
  static void cancelChannelReader(Actor actor) {
    cancel(actor, actor.workspace.steady(), false);
  }

  /** Likewise for a thread that also takes and releases locks. */
  static void cancelLocker(Actor actor) {
    cancel(actor, actor.dice.among(actor.workspace.changing()), true);
  }

  private static void cancel(Actor actor, Subject file, boolean locks) {
    boolean interrupts = actor.dice.oneIn(2);
    int length = actor.dice.upToBits(14);
    int readsBefore = actor.dice.upToBits(5);
    String what = (interrupts ? "interrupt " : "close under ") + (locks ? "a locker" : "a reader");
    actor.record(
        what + " of " + file + " after " + readsBefore + " reads of " + length,
        () -> {
          try (FileChannel channel = FileChannel.open(file.path)) {
            CountDownLatch reading = new CountDownLatch(readsBefore);
            Map<Long, String> seen = new TreeMap<>();
            FutureTask<String> reader =
                new FutureTask<>(() -> readUntilClosed(channel, length, locks, seen, reading));
            Thread thread = Threads.start(actor.dice, reader);
            reading.await();
            if (interrupts) {
              thread.interrupt();
            } else {
              ((Closeable) channel).close();
            }
            return reader.get()
                + ", "
                + (channel.isOpen() ? "open, " : "closed, ")
                + compare(file, seen, length);
          }
        });
  }

  private static String readUntilClosed(
      FileChannel channel,
      int length,
      boolean locks,
      Map<Long, String> seen,
      CountDownLatch reading)
      throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(length);
    try {
      for (long i = 0; ; i++) {
        if (locks) {
          // Beyond every range that the other steps lock.
          channel.lock(Integer.MAX_VALUE, 1, true).release();
        }
        long offset = i % 64 * 9_000;
        channel.read(buffer.clear(), offset);
        seen.merge(offset, ReadForm.sum(buffer.flip()), (a, b) -> a.equals(b) ? a : "varying");
        reading.countDown();
        if (i % 64 == 63) {
          // Virtual readers would otherwise keep every carrier from the threads that cancel them.
          LockSupport.parkNanos(100_000);
        }
      }
    } catch (ClosedChannelException | FileLockInterruptionException e) {
      return Thread.interrupted() ? "ended, interrupted" : "ended";
    } finally {
      while (reading.getCount() > 0) {
        reading.countDown();
      }
    }
  }

  /** How many reads were made varies, so they are checked here. */
  private static String compare(Subject file, Map<Long, String> seen, int length)
      throws IOException {
    ByteBuffer whole = ByteBuffer.wrap(Files.readAllBytes(file.path));
    for (Map.Entry<Long, String> read : seen.entrySet()) {
      int start = (int) Math.min(read.getKey(), whole.limit());
      if (!read.getValue()
          .equals(ReadForm.sum(whole.slice(start, Math.min(length, whole.limit() - start))))) {
        return "other bytes at " + start;
      }
    }
    return "all bytes as in " + ReadForm.sum(whole);
  }
}
