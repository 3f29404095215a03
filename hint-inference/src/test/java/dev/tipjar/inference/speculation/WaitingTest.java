package dev.tipjar.inference.speculation;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How long reads are held by a speculating thread that takes as long as it likes. */
// A thread of its own also keeps speculation out of JUnit's loops.
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class WaitingTest {
  private static final int READS = 300;

  private final Storage storage = new Storage();
  private final long[] blocks = Storage.shuffledBlocks(2 * READS);
  private Table table;

  @TempDir Path directory;

  @BeforeEach
  void open() throws IOException {
    storage.patient = false;
    table = new Table(storage, storage.table(directory.resolve("table"), Storage.BLOCKS));
  }

  @AfterEach
  void close() throws IOException {
    table.close();
    storage.close();
  }

  private void read(int from, int to) {
    for (long block : Arrays.copyOfRange(blocks, from, to)) {
      table.key(block);
    }
  }

  /** Decodes the loop, and then has speculation get stuck after so many more hints. */
  private void warmUpAndStickAfter(int hints) {
    read(0, READS);
    storage.heldNanos.clear();
    storage.stalls.set(0);
    int last = storage.host.hinted.get() + hints;
    storage.host.onHint =
        () -> {
          if (storage.host.hinted.get() == last) {
            storage.timer.stick();
          }
        };
  }

  @ParameterizedTest
  @CsvSource({"2, 250, 20", "5, 250, 20", "20, 250, 80", "100, 250, 250", "2, 10, 10"})
  void noReadIsHeldBeyondTwentyMillisecondsFourStallsOrTheBudget(
      long stallMillis, long budgetMillis, long limitMillis) {
    storage.stallNanos = MILLISECONDS.toNanos(stallMillis);
    storage.speculator.setBudgetNanos(MILLISECONDS.toNanos(budgetMillis));
    long limit = MILLISECONDS.toNanos(limitMillis);
    warmUpAndStickAfter(100);

    read(storage.hide(READS), 2 * READS);

    assertThat(storage.heldNanos).allMatch(held -> held <= limit);
    // The hints have earned more than one read may give, so later reads give the rest.
    assertThat(storage.heldNanos).filteredOn(held -> held > limit / 2).hasSizeGreaterThan(1);
    assertThat(storage.heldNanos.subList(150, storage.heldNanos.size())).containsOnly(0L);
    // Two waits are at least a limit apart.
    long free = limit;
    for (long held : storage.heldNanos) {
      assertThat(held == 0 || free >= limit).as("%s", storage.heldNanos).isTrue();
      free = (held == 0 ? free : 0) + storage.stallNanos;
    }
  }

  @Test
  void aDeviceThatSlowsDownUnderLoadDoesNotRaiseTheLimit() {
    storage.stallNanos = MILLISECONDS.toNanos(2);
    warmUpAndStickAfter(100);
    storage.stallNanos = MILLISECONDS.toNanos(30);

    read(storage.hide(READS), 2 * READS);

    assertThat(Collections.max(storage.heldNanos)).isBetween(1L, MILLISECONDS.toNanos(20));
  }

  @Test
  void everyWaitIsReportedAsACost() {
    warmUpAndStickAfter(100);

    read(storage.hide(READS), 2 * READS);

    assertThat(storage.heldNanos).filteredOn(held -> held > 0).hasSizeGreaterThan(1);
    assertThat(storage.reportedNanos)
        .filteredOn(cost -> cost > 0)
        .hasSizeGreaterThan(1)
        .isSubsetOf(storage.heldNanos);
  }

  @Test
  void anInterruptedThreadIsNotHeldAndKeepsItsFlag() {
    warmUpAndStickAfter(1);

    Thread.currentThread().interrupt();
    read(storage.hide(READS), READS + 10);

    assertThat(Thread.interrupted()).isTrue();
    assertThat(storage.timer.isStuck()).isTrue();
    assertThat(storage.heldNanos).containsOnly(0L);
  }

  @Test
  void noReadWaitsWhileTheFirstClassesAreDecoded() {
    storage.host.onClassFile = storage.timer::stick;

    read(0, 50);

    assertThat(storage.timer.isStuck()).isTrue();
    assertThat(storage.heldNanos).hasSize(50).containsOnly(0L);
  }

  @Test
  void speculationGoesOnAfterTheThreadHasLeftAndSeesItsArraysAsTheyWere() {
    storage.stallNanos = MILLISECONDS.toNanos(2);
    warmUpAndStickAfter(20);

    int[] first = {storage.hide(READS)};
    for (int i = 0; i < READS; i++) {
      table.key(blocks[first[0] + i]);
      // Only the real thread spoils the entry, and only while speculation goes on.
      storage.whileSpeculationEnds(() -> first[0] = 0, () -> first[0] = READS);
    }

    assertThat(storage.heldNanos.get(0)).isPositive();
    // The first attempt on a loop takes 48 iterations, and each later one four times as many.
    assertThat(storage.stalls.get()).as("%s", storage.speculator.stats()).isEqualTo(3);
  }
}
