package dev.tipjar.inference.speculation;

import dev.tipjar.inference.speculation.capture.Stall;
import dev.tipjar.inference.speculation.strategy.Reason;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.LongStream;

/** Plays the agent's hook: counts stalls and speculates at them. Speculation cannot see into it. */
final class Storage implements AutoCloseable, Speculator.Listener {
  static final int BLOCK = 4096;
  static final int BLOCKS = 2048;

  final FakeHost host = new FakeHost();
  final SteppedTimer timer = new SteppedTimer();
  final Speculator speculator = new Speculator(host, timer, this, Thread::new);
  final AtomicInteger stalls = new AtomicInteger();
  private final List<Throwable> failures = Collections.synchronizedList(new ArrayList<>());

  /** How long each stalled read was held. */
  final List<Long> heldNanos = Collections.synchronizedList(new ArrayList<>());

  /** What the speculator gave as the cost of each of those stalls, unless patient. */
  final List<Long> reportedNanos = Collections.synchronizedList(new ArrayList<>());

  /** Whether a stall asks for speculation as a marked method does, and so at the first chance. */
  volatile boolean patient = true;

  volatile long stallNanos = 20_000_000;

  /** Writes a file in which block i begins with 2i, followed by the number of another block. */
  Path table(Path path, int blocks) throws IOException {
    ByteBuffer content = ByteBuffer.allocate(blocks * BLOCK);
    for (int block = 0; block < blocks; block++) {
      content
          .putLong(block * BLOCK, 2L * block)
          .putLong(block * BLOCK + 8, (block * 5L + 331) % blocks);
    }
    Files.write(path, content.array());
    host.allow(path);
    return path;
  }

  static long[] shuffledBlocks(int count) {
    List<Long> all = new ArrayList<>(LongStream.range(0, BLOCKS).boxed().toList());
    Collections.shuffle(all, new Random(count));
    return all.stream().limit(count).mapToLong(Long::longValue).toArray();
  }

  void opened(RandomAccessFile file, Path path) throws IOException {
    host.opened(file, path);
  }

  void beforeRead(RandomAccessFile file, int length) throws IOException {
    long offset = file.getFilePointer();
    if (host.stalls(file.getFD(), offset, length)) {
      stalls.incrementAndGet();
      Stall stall = new Stall(Storage.class, file.getFD(), offset, length, stallNanos);
      awaitSpeculation();
      long start = timer.nanos();
      if (patient) {
        speculator.speculateNow(stall);
      } else {
        reportedNanos.add(speculator.onStall(stall));
      }
      heldNanos.add(timer.nanos() - start);
      awaitSpeculation();
      timer.pause(stallNanos);
    }
    host.read(file.getFD(), offset, length);
  }

  /** Lets speculation go as far as it can before the next read. */
  void awaitSpeculation() {
    while (speculator.isBusy() && !timer.isStuck() && failures.isEmpty()) {
      LockSupport.parkNanos(100_000);
    }
  }

  /** Frees a stuck speculation, and lets it finish between a change and its undoing. */
  void whileSpeculationEnds(Runnable change, Runnable undo) {
    change.run();
    timer.free();
    awaitSpeculation();
    undo.run();
  }

  /** Returns its argument, which to speculation is then unknown. */
  int hide(int value) {
    return value;
  }

  long attempts(Reason reason) {
    return speculator.stats().attempts().get(reason);
  }

  @Override
  public void failed(Throwable cause) {
    failures.add(cause);
  }

  @Override
  public void switchedOff(Throwable cause) {
    failures.add(cause);
  }

  @Override
  public void close() {
    timer.free();
    speculator.close();
    if (!failures.isEmpty()) {
      throw new AssertionError("speculation failed", failures.get(0));
    }
  }
}
