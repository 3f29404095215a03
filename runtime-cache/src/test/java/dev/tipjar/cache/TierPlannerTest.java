package dev.tipjar.cache;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.cache.device.Device;
import dev.tipjar.cache.event.ReadListener;
import dev.tipjar.cache.memory.Memory;
import dev.tipjar.cache.store.CachedFile;
import dev.tipjar.cache.store.HintSource;
import dev.tipjar.cache.store.Insides;
import dev.tipjar.cache.store.Landing;
import dev.tipjar.cache.store.Settings;
import dev.tipjar.cache.store.Tier;
import dev.tipjar.cache.threads.Latch;
import dev.tipjar.cache.threads.Runner;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TierPlannerTest {
  private static final int BLOCK = 4096;
  private static final int CACHE_BLOCKS = 256;

  private final ArrayDeque<Runnable> tasks = new ArrayDeque<>();
  private final List<Long> fromStorage = new ArrayList<>();
  private final List<Long> fromTier = new ArrayList<>();
  private final Map<Long, Tier.Place> places = new HashMap<>();
  private final Map<Long, Long> evictions = new HashMap<>();
  private long now = 1;
  private int storageShare;
  private long storageNanos;
  private int mostTierReadsPending;
  private final BlockCache cache =
      new BlockCache(
          new Settings(CACHE_BLOCKS * BLOCK, BLOCK, 0, 1 << 16),
          () -> now,
          new Queued(),
          path -> null);
  private final CachedFile file = addFile();
  private final HintSequence hints =
      cache.newSequence(cache.source("plan", HintSource.Kind.DISCLOSED));

  @Test
  void storageTakesItsShareAndTheTierTheRestFarBeyondTheLocalHorizon() {
    storageShare = 4;
    hint(LongStream.range(0, 200).map(n -> 2 * n));
    settle();
    assertThat(fromStorage).containsExactly(0L, 2L, 4L, 6L);
    assertThat(places).hasSize(196);
    assertThat(fromTier).as("fetched before the tier had them").isEmpty();
  }

  @Test
  void aSlowProgramPullsJustInTimeAndAQuickOneAsEarlyAsItCan() {
    hint(LongStream.range(0, 250).map(n -> 2 * n));
    settle();
    places.replaceAll((block, place) -> Tier.Place.HELD);
    readAtPace(0, 120, 50_000_000);
    assertThat(fromTier).hasSizeBetween(120, 122);
    readAtPace(120, 180, 0);
    Insides.sequenceOf(hints).accessNanos = 1_000;
    readAtPace(180, 181, 0);
    assertThat(fromTier).hasSizeGreaterThan(181 + CACHE_BLOCKS / 8).doesNotHaveDuplicates();
    assertThat(fromStorage).isEmpty();
  }

  @Test
  void aBlockThatTheTierLosesIsDealtAgain() {
    hint(LongStream.of(0, 2, 4));
    settle();
    places.clear();
    storageShare = 8;
    settle();
    assertThat(fromStorage).containsExactly(0L, 2L, 4L);
  }

  @Test
  void evictedBlocksGoToTheTierAndComeBackFromIt() {
    for (int pass = 0; pass < 2; pass++) {
      LongStream.range(0, 2 * CACHE_BLOCKS).forEach(this::read);
    }
    assertThat(fromStorage).hasSize(2 * CACHE_BLOCKS).doesNotHaveDuplicates();
    assertThat(evictions.values()).containsOnly(Tier.UNHINTED);
  }

  @Test
  void aBulkFetchFromTheTierKeepsNoMoreReadsInFlightThanTheTierMayHave() {
    int blocks = CACHE_BLOCKS - 16;
    CachedFile small = cache.addFile(file.device, file.source, Landing.JVM, blocks * BLOCK, null);
    cache.setDepthLimit(3);
    cache.allowBulk(Long.MAX_VALUE, () -> 0);
    storageNanos = 10_000_000;
    for (int block = 0; block < 8; block++) {
      cache.read(small, 2L * block * BLOCK, BLOCK, new byte[BLOCK], 0, ReadListener.NONE);
    }
    LongStream.range(0, blocks).forEach(block -> places.put(block, Tier.Place.HELD));

    settle();

    assertThat(fromTier).hasSize(blocks - 8).doesNotHaveDuplicates();
    assertThat(mostTierReadsPending).isEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void bytesAreRightWhateverTheTierGainsAndLoses(long seed) {
    Random random = new Random(seed);
    storageShare = 2;
    long[] blocks = random.longs(2000, 0, 4 * CACHE_BLOCKS).toArray();
    hint(Arrays.stream(blocks));
    for (long block : blocks) {
      settle();
      places.replaceAll((any, place) -> random.nextInt(4) == 0 ? Tier.Place.HELD : place);
      places.remove((long) random.nextInt(4 * CACHE_BLOCKS));
      read(block);
    }
    assertThat(fromTier).isNotEmpty();
    assertThat(fromStorage).isNotEmpty();
    assertThat(evictions.values()).anyMatch(due -> due > 0);
  }

  private void hint(LongStream blocks) {
    blocks.forEach(block -> hints.add(file, block * BLOCK, BLOCK));
  }

  private void readAtPace(int from, int to, long nanos) {
    for (int n = from; n < to; n++) {
      read(2L * n);
      settle();
      now += nanos;
    }
  }

  private void read(long block) {
    byte[] bytes = new byte[BLOCK];
    assertThat(cache.read(file, block * BLOCK, BLOCK, bytes, 0, (access, disclosed) -> {}))
        .isEqualTo(BLOCK);
    assertThat(Arrays.mismatch(bytes, content(block))).isEqualTo(-1);
  }

  private void settle() {
    cache.schedule();
    while (!tasks.isEmpty()) {
      tasks.remove().run();
    }
  }

  private CachedFile addFile() {
    FakeTier tier = new FakeTier(cache.addDevice("tier", null));
    cache.setTiers(source -> tier);
    Device disk = cache.addDevice("disk", null);
    return cache.addFile(disk, tier::readStorage, Landing.JVM, 4096L * BLOCK, null);
  }

  private static byte[] content(long block) {
    byte[] bytes = new byte[BLOCK];
    Arrays.fill(bytes, (byte) block);
    bytes[0] = (byte) (block >> 8);
    return bytes;
  }

  private static void fill(List<Long> record, long offset, long address, int length) {
    for (int done = 0; done < length; done += BLOCK) {
      record.add((offset + done) / BLOCK);
      Memory.copy(
          content((offset + done) / BLOCK), 0, address + done, Math.min(BLOCK, length - done));
    }
  }

  private final class Queued implements Runner {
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
      settle();
      return latch.isOpen();
    }
  }

  private final class FakeTier implements Tier {
    private final Device device;

    FakeTier(Device device) {
      this.device = device;
    }

    @Override
    public Device device() {
      return device;
    }

    @Override
    public Place placeOf(long offset) {
      return places.getOrDefault(offset / BLOCK, Place.STORAGE);
    }

    @Override
    public long reachBytes() {
      return 1000L * BLOCK;
    }

    @Override
    public boolean leavesToStorage(int pendingReads, double diskNanos) {
      return pendingReads < storageShare;
    }

    @Override
    public int stage(long offset, int length, long nanosUntilUse) {
      places.put(offset / BLOCK, Place.COMING);
      return BLOCK;
    }

    @Override
    public void evicted(long offset, long address, int length, long nanosUntilUse) {
      byte[] bytes = new byte[length];
      Memory.copy(address, bytes, 0, length);
      assertThat(Arrays.mismatch(bytes, content(offset / BLOCK))).isEqualTo(-1);
      places.put(offset / BLOCK, Place.HELD);
      evictions.put(offset / BLOCK, nanosUntilUse);
    }

    @Override
    public boolean read(long offset, long address, int length) {
      mostTierReadsPending = Math.max(mostTierReadsPending, device.pending());
      boolean held = placeOf(offset) == Place.HELD;
      if (held) {
        fill(fromTier, offset, address, length);
      }
      return held;
    }

    @Override
    public int readStorage(long offset, long address, int length) {
      now += storageNanos;
      fill(fromStorage, offset, address, length);
      return length;
    }
  }
}
