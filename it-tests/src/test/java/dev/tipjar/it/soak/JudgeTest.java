package dev.tipjar.it.soak;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.tipjar.it.soak.Change.Kind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The soak's checks allow what the contract allows, and no more. */
class JudgeTest {

  private static final int FILE = 3;
  private static final int SIZE = Layout.firstSize(FILE);

  private Ledger ledger;
  private Judge judge;
  private long nowNanos;

  @BeforeEach
  void openAHandle(@TempDir Path directory) throws IOException {
    ledger = new Ledger(directory.resolve("ledger"));
    reopen();
  }

  @Test
  void aChangeByThisJvmMustBeSeenAtOnce() {
    change(Kind.OVERWRITE, true, SIZE);

    read(1);
    assertRefused(() -> read(0), "stale by 1");
  }

  @Test
  void aChangeByAnotherMustBeSeenAfterASecond() {
    change(Kind.OVERWRITE, false, SIZE);
    nowNanos += Judge.GRACE_NANOS - 1;
    read(0);
    read(1);
    nowNanos++;

    assertRefused(() -> read(0), "stale by 1");
  }

  @Test
  void aChangeByAnotherMustBeSeenAtTheNextOpen() {
    change(Kind.OVERWRITE, false, SIZE);
    reopen();

    assertRefused(() -> read(0), "stale by 1");
  }

  @Test
  void aHandleStaysWithAFileThatIsReplaced() {
    change(Kind.REPLACE, true, SIZE);

    read(0);
    assertRefused(() -> read(1), "wrong");
  }

  @Test
  void oneStaleByteOrZeroIsEnough() {
    change(Kind.OVERWRITE, true, SIZE);
    judge.reading();
    byte[] bytes = bytes(1);

    bytes[77] = Contents.at(FILE, 0, 77);
    assertRefused(() -> judge.read(0, bytes, bytes.length), "at 77 is stale");
    bytes[77] = 0;
    assertRefused(() -> judge.read(0, bytes, bytes.length), "at 77 is zero");
  }

  @Test
  void theEndAndTheNameAreJudgedToo() {
    change(Kind.TRUNCATE, true, 50);
    judge.reading();

    judge.read(0, bytes(1), 50);
    assertRefused(() -> judge.read(0, bytes(1), 49), "too short");
    assertRefused(() -> judge.read(0, bytes(1), -1), "too short");
    assertRefused(() -> judge.read(0, bytes(1), 51), "too long");
    assertRefused(() -> judge.length(SIZE), "too long");
    assertRefused(judge::missing, "missing");
  }

  @Test
  void aRisingFloorIsNotFlatThoughWarmUpAndPeaksAre() {
    assertThat(Gauge.DESCRIPTORS.isFlat(List.of(5L, 9L, 30L, 90L, 200L, 31L))).isTrue();
    assertThat(Gauge.DESCRIPTORS.isFlat(List.of(10L, 15L, 20L, 25L, 30L, 35L))).isFalse();
  }

  private void reopen() {
    judge = new Judge(ledger, () -> nowNanos, new Tally(), FILE);
    judge.opened();
  }

  private void change(Kind kind, boolean own, int size) {
    assertThat(ledger.claim(FILE)).isTrue();
    ledger.begin(FILE, new Change(kind, own, size));
    ledger.finish(FILE, nowNanos);
  }

  private void read(long version) {
    judge.reading();
    byte[] bytes = bytes(version);
    judge.read(0, bytes, bytes.length);
  }

  private static byte[] bytes(long version) {
    byte[] bytes = new byte[100];
    Contents.fill(bytes, FILE, version, 0);
    return bytes;
  }

  private static void assertRefused(ThrowingCallable action, String reason) {
    assertThatExceptionOfType(Judge.Violation.class)
        .isThrownBy(action)
        .withMessageContaining(reason);
  }
}
