package dev.tipjar.cache;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.cache.device.Device;
import dev.tipjar.cache.event.ReadListener;
import dev.tipjar.cache.memory.Memory;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.FileSource;
import dev.tipjar.cache.store.HintSource;
import dev.tipjar.cache.store.Landing;
import dev.tipjar.cache.store.Settings;
import dev.tipjar.cache.threads.Clock;
import dev.tipjar.cache.threads.Latch;
import dev.tipjar.cache.threads.Runner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Real threads on a cache so small that buffers are reused under their hands. */
class ConcurrentReadersTest implements Runner {
  private static final int SIZE = 100_000;

  private final ExecutorService pool = Executors.newCachedThreadPool();
  private final ConcurrentLinkedQueue<Throwable> failures = new ConcurrentLinkedQueue<>();
  private final BlockCache cache =
      new BlockCache(new Settings(64 * 512, 512, 0, 1000), Clock.SYSTEM, this, path -> null);
  private final Device device = cache.addDevice("memory", null);
  private volatile Version current = new Version(0, null);

  private final class Version {
    final byte[] bytes = new byte[SIZE];
    final CachedFile file;

    Version(int seed, Version previous) {
      new Random(seed).nextBytes(bytes);
      FileSource source =
          (offset, address, length) -> {
            Memory.copy(bytes, (int) offset, address, length);
            return length;
          };
      file =
          cache.addFile(device, source, Landing.JVM, SIZE, previous == null ? null : previous.file);
    }
  }

  @Test
  @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void noReaderEverSeesAnotherBlocksBytes() throws InterruptedException {
    List<HintSequence> sequences = new ArrayList<>();
    List<CompletableFuture<Void>> readers = new ArrayList<>();
    for (int i = 0; i < 6; i++) {
      int seed = i;
      HintSequence hints = cache.newSequence(cache.source("test", HintSource.Kind.DISCLOSED));
      sequences.add(hints);
      readers.add(CompletableFuture.runAsync(() -> read(seed, hints), pool));
    }
    readers.forEach(CompletableFuture::join);
    pool.shutdown();
    assertThat(pool.awaitTermination(60, TimeUnit.SECONDS)).isTrue();

    assertThat(failures).isEmpty();
    assertThat(cache.stats().hits()).isPositive();
    assertThat(cache.stats().reads()).isEqualTo(6 * 4000);
  }

  private void read(int seed, HintSequence hints) {
    Random random = new Random(seed);
    byte[] got = new byte[2000];
    int next = 0;
    // How many reads are refused depends on who holds pins when a thread loses its processor.
    for (int i = 0, answered = 0; answered < 4000; i++) {
      if (seed == 0 && i % 200 == 0) {
        current = new Version(i, current);
        cache.setCapacity((32L + random.nextInt(64)) * 512);
      }
      Version version = current;
      int offset = next;
      next = random.nextInt(SIZE - got.length);
      hints.add(version.file, next, got.length);
      int count = cache.read(version.file, offset, got.length, got, 0, ReadListener.NONE);
      if (count == BlockCache.REFUSED) {
        Thread.yield();
      } else {
        answered++;
        assertThat(Arrays.mismatch(got, 0, count, version.bytes, offset, offset + got.length))
            .isEqualTo(-1);
      }
    }
  }

  @Override
  public void execute(Runnable task) {
    if (!pool.isShutdown()) {
      CompletableFuture.runAsync(task, pool).exceptionally(this::failed);
    }
  }

  private Void failed(Throwable e) {
    if (!(e.getCause() instanceof RejectedExecutionException)) {
      failures.add(e);
    }
    return null;
  }

  @Override
  public void wake() {
    execute(cache::schedule);
  }

  @Override
  public void wakeSoon() {}

  @Override
  public boolean await(Latch latch) {
    return latch.await(60_000);
  }
}
