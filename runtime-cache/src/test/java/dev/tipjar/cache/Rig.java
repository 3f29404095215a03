package dev.tipjar.cache;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.cache.device.Device;
import dev.tipjar.cache.device.Geometry;
import dev.tipjar.cache.event.ReadListener;
import dev.tipjar.cache.memory.Memory;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.FileSource;
import dev.tipjar.cache.store.HintSource;
import dev.tipjar.cache.store.Insides;
import dev.tipjar.cache.store.Landing;
import dev.tipjar.cache.store.Settings;
import dev.tipjar.cache.threads.Clock;
import dev.tipjar.cache.threads.Latch;
import dev.tipjar.cache.threads.Runner;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;

/**
 * A cache over fake disks in virtual time. Tasks run on real threads, so they can block inside a
 * read, but only one thread runs at any moment and the order is fixed.
 */
final class Rig implements Clock, Runner, AutoCloseable {
  static final int BLOCK = 512;
  static final long MILLI = 1_000_000;

  final BlockCache cache;
  final HintSource disclosed;
  final HintSource guessed;
  final Map<String, FakeFile> paths = new HashMap<>();
  final List<String> lookUps = new ArrayList<>();

  /** Every read of storage, in the order of their starts. */
  final List<Read> reads = new ArrayList<>();

  private final Thread application = Thread.currentThread();
  private final PriorityQueue<Event> events = new PriorityQueue<>();
  private final ArrayDeque<Worker> idle = new ArrayDeque<>();
  private final List<Worker> workers = new ArrayList<>();
  private final Semaphore applicationsTurn = new Semaphore(0);
  private long now = 1;
  private long serial;
  private boolean woken;
  private Throwable failure;

  record Read(FakeFile file, long block, int blocks, long start, boolean byApplication) {}

  private record Event(long time, long serial, Runnable action) implements Comparable<Event> {
    @Override
    public int compareTo(Event other) {
      return time != other.time
          ? Long.compare(time, other.time)
          : Long.compare(serial, other.serial);
    }
  }

  Rig(int blocks) {
    this(blocks, Settings.MILLION_HINTS);
  }

  Rig(int blocks, int hintLimit) {
    cache =
        new BlockCache(
            new Settings((long) blocks * BLOCK, BLOCK, 1000, hintLimit), this, this, this::resolve);
    disclosed = cache.source("disclosed", HintSource.Kind.DISCLOSED);
    guessed = cache.source("guessed", HintSource.Kind.GUESSED);
  }

  /** A volume whose disks each serve one read at a time; with no disks, any number at once. */
  final class Disks {
    final Device device;
    long latency;
    private final long[] freeAt;
    private final int stripeBytes;
    private int inFlight;
    int peakInFlight;

    Disks(long latency, int disks, int stripeBytes, Geometry told) {
      this.latency = latency;
      this.freeAt = new long[disks];
      this.stripeBytes = stripeBytes;
      device = cache.addDevice("fake", told);
    }

    private void serve(long offset) {
      long done = now + latency;
      if (freeAt.length > 0) {
        int disk = (int) (offset / stripeBytes % freeAt.length);
        done = Math.max(now, freeAt[disk]) + latency;
        freeAt[disk] = done;
      }
      peakInFlight = Math.max(peakInFlight, ++inFlight);
      sleepUntil(done);
      inFlight--;
    }
  }

  /** A file of random bytes. */
  final class FakeFile implements FileSource {
    final Disks disks;
    byte[] bytes;
    CachedFile cached;
    BooleanSupplier fails = () -> false;

    FakeFile(Disks disks, int size, Landing landing) {
      this.disks = disks;
      rewrite(size, landing);
    }

    void rewrite(int size, Landing landing) {
      bytes = new byte[size];
      new Random(++serial).nextBytes(bytes);
      cached = cache.addFile(disks.device, this, landing, size, cached);
    }

    @Override
    public int read(long offset, long address, int length) throws IOException {
      assertThat(Insides.holdsLockOf(cache)).as("the lock is held across I/O").isFalse();
      int blocks = (length + BLOCK - 1) / BLOCK;
      reads.add(new Read(this, offset / BLOCK, blocks, now, Thread.currentThread() == application));
      disks.serve(offset);
      if (fails.getAsBoolean()) {
        throw new IOException("injected");
      }
      int count = (int) Math.max(0, Math.min(length, bytes.length - offset));
      Memory.copy(bytes, (int) Math.min(offset, bytes.length), address, count);
      return count;
    }

    /** Reads a block, checks its bytes, and returns the stall. */
    long readBlock(long block) {
      long start = now;
      assertThat(readRange(block * BLOCK, BLOCK)).isPositive();
      return now - start;
    }

    /** Reads through the cache, and checks whatever it answers. */
    int readRange(long offset, int length) {
      byte[] got = new byte[length];
      int count = cache.read(cached, offset, length, got, 0, ReadListener.NONE);
      if (count != BlockCache.REFUSED) {
        assertThat(count).isEqualTo(Math.min(length, bytes.length - offset));
        assertThat(Arrays.mismatch(got, 0, count, bytes, (int) offset, (int) offset + count))
            .isEqualTo(-1);
      }
      think(0);
      return count;
    }

    HintSequence hint(HintSource source, long... blocks) {
      HintSequence hints = cache.newSequence(source);
      for (long block : blocks) {
        hints.add(cached, block * BLOCK, BLOCK);
      }
      return hints;
    }
  }

  Disks parallel(long latency) {
    return new Disks(latency, 0, 1, null);
  }

  FakeFile file(Disks disks, int blocks) {
    return new FakeFile(disks, blocks * BLOCK, Landing.JVM);
  }

  long fetchedBlocks() {
    return reads.stream().mapToLong(Read::blocks).sum();
  }

  /** Lets time pass while the application computes. */
  void think(long nanos) {
    sleepUntil(now + nanos);
  }

  /** Lets time pass in which nothing else runs, as when the cache's own code is at work. */
  void spend(long nanos) {
    now += nanos;
  }

  @Override
  public long nanos() {
    return now;
  }

  @Override
  public void execute(Runnable task) {
    at(now, () -> (idle.isEmpty() ? new Worker() : idle.pop()).begin(task));
  }

  @Override
  public void wake() {
    if (!woken) {
      woken = true;
      at(
          now,
          () -> {
            woken = false;
            cache.schedule();
          });
    }
  }

  @Override
  public void wakeSoon() {
    wake();
  }

  @Override
  public boolean await(Latch latch) {
    while (!latch.isOpen()) {
      step();
    }
    return true;
  }

  @Override
  public void close() {
    workers.forEach(Thread::interrupt);
  }

  private CachedFile resolve(String path) {
    lookUps.add(path);
    sleepUntil(now + MILLI);
    return paths.containsKey(path) ? paths.get(path).cached : null;
  }

  private void sleepUntil(long time) {
    if (Thread.currentThread() instanceof Worker worker) {
      at(time, worker::proceed);
      worker.pause();
      return;
    }
    while (!events.isEmpty() && events.peek().time() <= time) {
      step();
    }
    now = time;
  }

  private void at(long time, Runnable action) {
    events.add(new Event(time, ++serial, action));
  }

  private void step() {
    Event event = events.remove();
    now = Math.max(now, event.time());
    event.action().run();
    if (failure != null) {
      throw new AssertionError("a worker failed", failure);
    }
  }

  private final class Worker extends Thread {
    private final Semaphore turn = new Semaphore(0);
    private Runnable task;

    Worker() {
      setDaemon(true);
      setUncaughtExceptionHandler((thread, closed) -> {});
      workers.add(this);
      start();
    }

    void begin(Runnable next) {
      task = next;
      proceed();
    }

    void proceed() {
      turn.release();
      applicationsTurn.acquireUninterruptibly();
    }

    void pause() {
      applicationsTurn.release();
      awaitTurn();
    }

    private void awaitTurn() {
      try {
        turn.acquire();
      } catch (InterruptedException e) {
        throw new IllegalStateException("the rig was closed", e);
      }
    }

    @Override
    public void run() {
      awaitTurn();
      while (failure == null) {
        try {
          task.run();
        } catch (Throwable e) {
          failure = e;
        }
        idle.push(this);
        applicationsTurn.release();
        if (failure == null) {
          awaitTurn();
        }
      }
    }
  }
}
