package dev.tipjar.agent.engine;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.agent.intercept.Supervisor;
import dev.tipjar.cache.threads.Latch;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class WorkersTest {
  private static final int POOL = Limits.workers(40);

  private final List<Throwable> failures = new CopyOnWriteArrayList<>();
  private final AtomicInteger attemptsToFinish = new AtomicInteger();
  private final CountDownLatch finished = new CountDownLatch(1);
  private final Workers workers =
      new Workers(new Recorder(), POOL, () -> {}, () -> {}, this::finishAtTheSecondAttempt);

  @BeforeEach
  void start() {
    workers.start();
  }

  @AfterEach
  void stop() {
    workers.stop();
    assertThat(failures).isEmpty();
  }

  @Test
  void takeAnEighthOfALowLimitAndStillRunEveryTask() throws InterruptedException {
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    Semaphore done = new Semaphore(0);
    for (int burst = 0; burst < 200; burst++) {
      for (int task = 0; task < 8; task++) {
        workers.execute(
            () -> {
              threads.add(Thread.currentThread());
              done.release();
            });
      }
      assertThat(done.tryAcquire(8, 60, SECONDS)).isTrue();
    }
    assertThat(threads).hasSizeBetween(1, 5);
  }

  /** Starting one takes a lock that parks, and up to JDK 18 calls the method below. */
  @Test
  void aThreadOfTheProgramStartsNoWorker() throws InterruptedException {
    AtomicInteger calls = new AtomicInteger();
    CountDownLatch ran = new CountDownLatch(1);
    new Thread(() -> workers.execute(ran::countDown)) {
      @Override
      public ClassLoader getContextClassLoader() {
        calls.incrementAndGet();
        return null;
      }
    }.start();
    assertThat(ran.await(60, SECONDS)).isTrue();
    assertThat(calls).hasValue(0);
  }

  /** Each of these waits would otherwise take five seconds. */
  @Test
  void readersStopWaitingForAPoolThatHangs() {
    Semaphore device = new Semaphore(0);
    Latch fetched = new Latch();
    for (int task = 0; task < POOL; task++) {
      workers.execute(device::acquireUninterruptibly);
    }
    workers.execute(fetched::open);

    Assertions.assertTimeoutPreemptively(
        Duration.ofSeconds(60),
        () -> {
          for (int read = 0; read < 100; read++) {
            assertThat(workers.await(fetched)).isFalse();
          }
        });
    device.release(POOL);
    assertThat(fetched.await(60_000)).isTrue();
  }

  @Test
  void memoryIsGivenBackEvenIfTheHeapIsFullAtFirst() throws InterruptedException {
    workers.stop();

    assertThat(finished.await(60, SECONDS)).isTrue();
    assertThat(attemptsToFinish).hasValue(2);
  }

  private void finishAtTheSecondAttempt() {
    if (attemptsToFinish.incrementAndGet() == 1) {
      throw new OutOfMemoryError();
    }
    finished.countDown();
  }

  private final class Recorder implements Supervisor {
    @Override
    public void fail(Throwable fault) {
      failures.add(fault);
    }

    @Override
    public void startEngine() {}

    @Override
    public void managing(Object server) {}

    @Override
    public void recording() {}

    @Override
    public void carrying() {}
  }
}
