package dev.tipjar.cache;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.cache.device.Device;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.HintSource;
import dev.tipjar.cache.store.Landing;
import dev.tipjar.cache.store.Outcome;
import dev.tipjar.cache.store.Settings;
import dev.tipjar.cache.threads.Latch;
import dev.tipjar.cache.threads.Runner;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

/**
 * T_driver is the processor time of a fetch, and holds none of the waiting for the cache's lock.
 */
class DriverTimeTest implements Runner {
  private static final long SECOND = 1_000_000_000;

  private final AtomicLong now = new AtomicLong();
  private final List<Runnable> tasks = new ArrayList<>();
  private final BlockCache cache =
      new BlockCache(
          new Settings(1 << 20, 512, 1000, 100), now::incrementAndGet, this, path -> null);

  @Test
  void aWaitForTheLockDoesNotCount() throws InterruptedException {
    Device device = cache.addDevice("device", null);
    CachedFile file =
        cache.addFile(device, (offset, address, length) -> length, Landing.JVM, 512, null);
    cache.newSequence(cache.source("disclosed", HintSource.Kind.DISCLOSED)).add(file, 0, 512);
    cache.schedule();
    Thread worker = new Thread(tasks.get(0));

    cache.betweenReads(
        () -> {
          worker.start();
          while (worker.isAlive()
              && !(worker.getState() == Thread.State.BLOCKED
                  && cache.probe(file, 0, 512) == Outcome.HIT)) {
            Thread.onSpinWait();
          }
          now.addAndGet(SECOND);
        });
    worker.join();

    assertThat(cache.stats().devices().get(0).driverNanos()).isBetween(1L, 100L);
  }

  @Override
  public void execute(Runnable task) {
    tasks.add(task);
  }

  @Override
  public void wake() {}

  @Override
  public void wakeSoon() {}

  @Override
  public boolean await(Latch latch) {
    return latch.isOpen();
  }
}
