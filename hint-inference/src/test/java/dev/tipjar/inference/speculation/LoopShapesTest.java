package dev.tipjar.inference.speculation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tipjar.inference.speculation.strategy.Reason;
import dev.tipjar.inference.speculation.strategy.SiteReport;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.LongUnaryOperator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

// A thread of its own also keeps speculation out of JUnit's loops.
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LoopShapesTest {
  private static final int READS = 600;

  /** The quota grows from one stall to the next, and a class may not be loaded at the first. */
  private static final int FEW_STALLS = 12;

  private final Storage storage = new Storage();
  private final long[] blocks = Storage.shuffledBlocks(READS);
  private final List<Long> list = Arrays.stream(blocks).boxed().collect(Collectors.toList());
  private Table table;
  private long sum;

  @TempDir Path directory;

  @BeforeEach
  void open() throws IOException {
    table = new Table(storage, storage.table(directory.resolve("table"), Storage.BLOCKS));
  }

  @AfterEach
  void close() throws IOException {
    table.close();
    storage.close();
  }

  private void assertForeseen() {
    assertThat(sum).isEqualTo(2 * Arrays.stream(blocks).sum());
    assertThat(storage.stalls.get())
        .as("%s", storage.speculator.stats())
        .isLessThanOrEqualTo(FEW_STALLS);
    assertThat(storage.host.unread).as("wrong hints").isEmpty();
    assertThat(storage.host.withdrawn).as("withdrawn hints").hasValue(0);
  }

  @Test
  void countedLoop() {
    for (int i = 0; i < blocks.length; i++) {
      sum += table.key(blocks[i]);
    }
    assertForeseen();
  }

  @Test
  void forEachOverASet() {
    for (long block : new HashSet<>(list)) {
      sum += table.key(block);
    }
    assertForeseen();
  }

  @Test
  void forEachWithALambdaThatAlreadyExists() {
    list.forEach(block -> sum += table.key(block));
    assertForeseen();
  }

  /** Nothing but a lambda that is made ahead of the thread ever implements it. */
  interface Pick {
    long block(int index);
  }

  @Test
  void anInterfaceThatTheJvmMayNotHaveLinked() {
    assertThat(Pick.class.isInterface()).isTrue();
    for (int i = 0; i < READS; i++) {
      if (i > 0) {
        Pick pick = index -> blocks[index];
        table.key(pick.block(i));
      }
      table.key(blocks[0]);
      // Speculation cannot see into the storage, so it stays in the loop.
      if (storage.attempts(Reason.FAILED) >= 0) {
        break;
      }
    }
    assertThat(storage.host.hinted.get()).isGreaterThan(8);
    assertThat(storage.host.askedFor).doesNotContain(Pick.class.getName());
  }

  @Test
  @SuppressWarnings("checkstyle:StringLiteralEquality")
  void stringsThatAreComparedByIdentity() {
    String mode = "scattered";
    String made = new StringBuilder("scat").append("tered").toString();
    for (long block : blocks) {
      sum += table.key(mode == "scattered" && made.intern() == mode ? block : 0);
    }
    assertForeseen();
  }

  @Test
  void streamPipeline() {
    sum = list.stream().filter(Objects::nonNull).mapToLong(Long::longValue).map(table::key).sum();
    assertForeseen();
  }

  @Test
  void shortCircuitingStreamWhoseStepBothAdvancesAndReads() {
    assertThat(list.stream().allMatch(block -> (sum += table.key(block)) >= 0)).isTrue();
    assertThat(storage.stalls.get()).as("%s", storage.speculator.stats()).isLessThan(READS / 4);
  }

  @Test
  void offsetsFromAGenerator() {
    Random random = new Random(7);
    for (int i = 0; i < READS; i++) {
      table.key(random.nextInt(Storage.BLOCKS));
    }
    assertThat(storage.stalls.get()).isLessThanOrEqualTo(FEW_STALLS);
    assertThat(storage.host.unread).isEmpty();
  }

  @Test
  void loopThatTheDataMayEnd() {
    for (long block : blocks) {
      long key = table.key(block);
      if (key < 0) {
        break;
      }
      sum += key % 2 == 0 ? key : -1;
    }
    assertForeseen();
  }

  @Test
  void nestedLoops() {
    for (int batch = 0; batch < READS; batch += 3) {
      for (int i = batch; i < batch + 3; i++) {
        sum += table.key(blocks[i]);
      }
    }
    assertForeseen();
  }

  @Test
  void tailRecursion() {
    sumFrom(0);
    assertForeseen();
  }

  private void sumFrom(int index) {
    if (index < blocks.length) {
      sum += table.key(blocks[index]);
      sumFrom(index + 1);
    }
  }

  @Test
  void divideAndConquer() {
    sum = sumBetween(0, blocks.length);
    assertForeseen();
  }

  private long sumBetween(int from, int to) {
    int middle = (from + to) / 2;
    return to - from == 1
        ? table.key(blocks[from])
        : sumBetween(from, middle) + sumBetween(middle, to);
  }

  @Test
  void callsThroughReflection() {
    LongUnaryOperator direct = table::key;
    for (long block : blocks) {
      sum += (Long) invokeReflectively(direct, block);
    }
    assertForeseen();
  }

  private static final Method APPLY =
      Arrays.stream(LongUnaryOperator.class.getMethods())
          .filter(m -> m.getName().equals("applyAsLong"))
          .findAny()
          .orElseThrow();

  private static Object invokeReflectively(LongUnaryOperator target, long block) {
    try {
      return APPLY.invoke(target, block);
    } catch (ReflectiveOperationException e) {
      throw new AssertionError(e);
    }
  }

  @Test
  void binarySearchesDescendTogether() {
    for (long block : blocks) {
      sum += 2 * search(2 * block);
    }
    assertForeseen();
  }

  private long search(long key) {
    long low = 0;
    long high = Storage.BLOCKS - 1;
    while (low < high) {
      long middle = (low + high) / 2;
      if (table.key(middle) < key) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  @Test
  void aMissFarBehindAReadThatHits() {
    for (int i = 0; i < READS; i++) {
      sum += afterHeader(i);
    }
    assertThat(storage.stalls.get()).as("%s", storage.speculator.stats()).isLessThan(READS / 10);
  }

  /** The first iterations miss at once, which teaches the scout to give up early. */
  private long afterHeader(int index) {
    long block = blocks[index] + table.key(blocks[0]) - 2 * blocks[0];
    for (int work = index < 100 ? 0 : 1500; work > 0; work--) {
      block ^= 1;
    }
    return table.key(block);
  }

  @Test
  void aDifferentFileEachTime() throws IOException {
    for (int i = 0; i < 100; i++) {
      storage.table(directory.resolve("part-" + i), 2);
    }
    for (int i = 0; i < 100; i++) {
      try (Table part = new Table(storage, directory.resolve("part-" + (i * 37 % 100)))) {
        sum += part.key(1);
      }
    }
    assertThat(sum).isEqualTo(200);
    assertThat(storage.stalls.get())
        .as("%s", storage.speculator.stats())
        .isLessThanOrEqualTo(FEW_STALLS);
  }

  @Test
  void aSearchStopsAtTheFirstNameThatIsTooFarAhead() throws IOException {
    for (int i = 0; i < 100; i++) {
      storage.table(directory.resolve("part-" + i), 2);
    }
    storage.host.namesAllowed = 10;
    readParts(0, 100);
    assertThat(storage.host.mostNamesAsked.get()).isBetween(10, 12);
    assertThat(storage.stalls.get()).isLessThan(20);
  }

  @Test
  void anOuterLoopThatFailedOnceIsTriedAgainThoughTheInnerOneWorks() throws IOException {
    int files = 100;
    for (int i = 0; i < files; i++) {
      storage.table(directory.resolve("part-" + i), 8);
    }
    for (int i = 0; i < files; i++) {
      storage.host.refusesNames = i < 3;
      try (Table part = new Table(storage, directory.resolve("part-" + i))) {
        for (int block = 0; block < 8; block++) {
          sum += part.key(block);
        }
      }
    }
    assertThat(storage.stalls.get()).as("%s", storage.speculator.stats()).isLessThan(files / 2);
  }

  @Test
  void refusedNamesAreNoHintsAndAreAskedForAgain() throws IOException {
    for (int i = 0; i < 100; i++) {
      storage.table(directory.resolve("part-" + i), 2);
    }
    storage.host.refusesNames = true;
    for (int from : new int[] {0, 2}) {
      readParts(from, from == 0 ? 2 : 100);
      if (from == 0) {
        assertThat(storage.speculator.stats().hints()).isZero();
        assertThat(storage.attempts(Reason.FILE_REFUSED)).isPositive();
        assertThat(storage.speculator.verdicts().keySet()).noneMatch(s -> s.contains("readParts"));
        storage.host.refusesNames = false;
        // The longest rest after a refusal.
        storage.timer.pause(250_000_000);
      }
    }
    assertThat(storage.stalls.get())
        .as("%s", storage.speculator.stats())
        .isLessThanOrEqualTo(FEW_STALLS);
  }

  private void readParts(int from, int to) throws IOException {
    for (int i = from; i < 100; i++) {
      try (Table part = new Table(storage, directory.resolve("part-" + (i * 37 % 100)))) {
        sum += part.key(1);
      }
      // Speculation cannot see into the storage, so it stays in the loop.
      if (i + 1 >= storage.hide(to)) {
        break;
      }
    }
  }

  @Test
  void pointerChasingIsGivenUpAndTheCountersSayWhy() {
    long block = 0;
    for (int hop = 0; hop < READS; hop++) {
      block = table.link(block);
    }
    SpeculationStats stats = storage.speculator.stats();
    assertThat(stats.captures()).isLessThan(READS / 20);
    assertThat(stats.sites())
        .filteredOn(site -> site.site().contains("pointerChasing"))
        .extracting(SiteReport::lastReason)
        .containsExactly(Reason.UNKNOWN_OFFSET);
    assertThat(storage.host.unread).isEmpty();
  }

  @Test
  void aNativeWithoutAModelIsNamed() {
    for (long block : blocks) {
      table.key(block + Runtime.getRuntime().maxMemory() / Long.MAX_VALUE);
    }
    assertThat(storage.speculator.stats().sites())
        .flatExtracting(SiteReport::notModelled)
        .contains("java.lang.Runtime.maxMemory");
  }

  @Test
  void hintsAreWithdrawnWhenTheThreadGoesElsewhere() {
    for (long block : blocks) {
      // Speculation cannot see into the storage, so it stays in the loop.
      if (table.key(block) + storage.attempts(Reason.FAILED) >= 0) {
        break;
      }
    }
    assertThat(storage.host.unread).isNotEmpty();
    storage.patient = false;
    for (int i = READS - 1; i > READS / 2; i--) {
      table.key(blocks[i]);
    }
    assertThat(storage.speculator.stats().restarts()).isPositive();
    assertThat(storage.host.withdrawn.get()).isPositive();
  }
}
