package dev.tipjar.cache.threads;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SignalTest {
  @Test
  void anInterruptNeitherEndsAWaitNorIsClearedNorRepeated() throws Exception {
    Latch latch = new Latch();
    AtomicInteger overridesCalled = new AtomicInteger();
    FutureTask<List<Boolean>> wait =
        new FutureTask<>(() -> List.of(latch.await(Long.MAX_VALUE), Thread.interrupted()));
    Thread waiter =
        new Thread(wait) {
          @Override
          public void interrupt() {
            overridesCalled.incrementAndGet();
            super.interrupt();
          }

          @Override
          public boolean isInterrupted() {
            overridesCalled.incrementAndGet();
            return super.isInterrupted();
          }
        };
    waiter.start();
    while (waiter.getState() == Thread.State.RUNNABLE) {
      Thread.sleep(1);
    }
    waiter.interrupt();
    Thread.sleep(20);
    latch.open();
    assertThat(wait.get()).as("opened, and still interrupted").containsExactly(true, true);
    assertThat(overridesCalled).hasValue(1);
  }

  @Test
  void aWaitThatRunsOutKeepsThePermitToPark() {
    LockSupport.unpark(Thread.currentThread());
    assertThat(new Latch().await(5)).isFalse();
    // Without the permit this would not return.
    LockSupport.park();
  }

  @Test
  void moreThreadsThanKeepersEachGetTheirTurn() throws Exception {
    int threads = 24;
    int rounds = 50;
    Signal signal = new Signal();
    AtomicInteger turn = new AtomicInteger();
    List<Thread> players = new ArrayList<>();
    for (int i = 0; i < threads; i++) {
      int seat = i;
      Runnable play =
          () -> {
            for (int round = 0; round < rounds; round++) {
              signal.await(Long.MAX_VALUE, () -> turn.get() % threads == seat);
              turn.incrementAndGet();
              signal.signalAll();
            }
          };
      players.add(new Thread(play));
    }
    players.forEach(Thread::start);
    for (Thread player : players) {
      player.join();
    }
    assertThat(turn).hasValue(threads * rounds);
  }
}
